package dev.pobga.cli;

import dev.pobga.core.internal.network.Network;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Json;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "delete", description = "Retire a learner, and forget what it learnt.")
final class DeleteCommand extends Subcommand {
  @Parameters(paramLabel = "LEARNER", description = "Its name.")
  private String learner = "";

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Override
  public void run() {
    Cluster cluster = kafka.orLocal();
    Deployment deployment = new Deployment(cluster);
    deployment.checkExists();
    // A refused spec can outlive the running one on the compacted topic, so ask the status too.
    Set<String> known = new TreeSet<>(deployment.specs().keySet());
    deployment.statuses().keySet().forEach(key -> known.add(Network.learnerOf(key)));
    if (!known.contains(learner)) {
      throw noSuchLearner(learner, known);
    }
    try (Sender sender = new Sender(cluster)) {
      sender.delete(learner);
    }
    out()
        .println(
            json
                ? Json.write(Json.object("learner", learner, "result", "deleted"))
                : learner + ": deleted");
    awaitService(deployment, cluster.topics().specs());
  }
}

package dev.pobga.cli;

import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "List the learners, or show one's decision.")
final class ShowCommand extends Subcommand {
  @Parameters(paramLabel = "LEARNER", arity = "0..1", description = "The learner to show.")
  private @Nullable String learner;

  @Option(
      names = "--follow",
      description = "Go on printing each new decision, one a line, until Ctrl-C.")
  private boolean follow;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--json",
      description = "Print JSON: a learner's decision with its status, or all of them.")
  private boolean json;

  @Override
  public void run() {
    Cluster cluster = kafka.orLocal();
    Deployment deployment = new Deployment(cluster);
    deployment.checkExists();
    Map<String, Status> statuses = deployment.statuses();
    // The status trails the decisions a little, so a new learner may have no status yet.
    Set<String> keys = new TreeSet<>(statuses.keySet());
    Map<String, SpecFile> specs = deployment.specs();
    keys.addAll(specs.keySet());
    SpecFile named = learner == null ? null : specs.get(learner);
    Spec spec = named == null ? null : named.resolve();
    keys.addAll(spec == null ? List.of() : spec.localKeys());
    Set<String> wanted = keys.stream().filter(this::isWanted).collect(Collectors.toSet());
    try (DecisionReader reader = DecisionReader.fromLatest(cluster, wanted, this::isWanted)) {
      if (follow) {
        follow(reader, specs);
        return;
      }
      Map<String, PublishedDecision> decisions = reader.takeLatest();
      List<LearnerView> views =
          keys.stream()
              .filter(this::isWanted)
              .map(key -> new LearnerView(key, decisions.get(key), statuses.get(key), spec))
              .toList();
      if (learner != null && views.isEmpty()) {
        throw noSuchLearner(learner, keys);
      }
      if (spec != null && spec.network() != null) {
        NetworkView view = new NetworkView(spec, spec.network(), views);
        print(view::toJson, view::print);
      } else if (learner != null) {
        print(views.get(0)::toJson, views.get(0)::print);
      } else {
        print(
            () -> Json.object("learners", views.stream().map(LearnerView::toJson).toList()),
            out -> LearnerView.printList(views, out));
      }
    }
  }

  private boolean isWanted(String key) {
    return learner == null || key.equals(learner) || Network.learnerOf(key).equals(learner);
  }

  private void print(Supplier<Object> asJson, Consumer<PrintWriter> asText) {
    if (json) {
      out().println(Records.json(asJson.get()));
    } else {
      asText.accept(out());
    }
  }

  private void follow(DecisionReader reader, Map<String, SpecFile> specs) {
    Map<String, @Nullable Calendar> calendars = new HashMap<>();
    StopSignal.listen();
    // checkError is true once the reader of a pipe has gone.
    while (!StopSignal.isRequested() && !out().checkError()) {
      PublishedDecision decision = reader.next(Duration.ofMillis(100));
      if (decision != null) {
        SpecFile spec = decision.period() == null || json ? null : specs.get(decision.learner());
        Calendar calendar =
            spec == null
                ? null
                : calendars.computeIfAbsent(
                    spec.learner(), name -> spec.resolve().algorithm().every());
        out().println(json ? Records.json(decision) : LearnerView.line(decision, calendar));
      }
    }
  }
}

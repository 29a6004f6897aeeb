package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.ControlClient;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.spec.internal.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands share that send a control to one learner, or to all of a template's. */
abstract class ControlCommand extends Subcommand {
  static final String WHICH = "A learner's name, or a template's for all of its learners.";

  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final int MOST_LISTED = 10;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  final SortedMap<String, ControlReply> send(
      String name, Control control, Consumer<byte[]> exports) {
    Deployment deployment = deployment();
    NavigableSet<String> known = new TreeSet<>(deployment.specs().keySet());
    known.addAll(deployment.statuses().keySet());
    List<String> learners = ControlClient.learnersOf(name, known);
    if (learners.isEmpty()) {
      throw noSuchLearner(name, known);
    }
    return run(client -> learners.forEach(each -> client.send(each, control)), exports);
  }

  final Deployment deployment() {
    Deployment deployment = new Deployment(kafka.orLocal());
    deployment.checkExists();
    return deployment;
  }

  final SortedMap<String, ControlReply> run(
      Consumer<ControlClient> send, Consumer<byte[]> exports) {
    try (ControlClient client = new ControlClient(kafka.orLocal())) {
      send.accept(client);
      return client.await(PATIENCE, exports);
    }
  }

  final void change(String name, Control control) {
    report(name, send(name, control, none -> {}));
  }

  /** Prints the replies, and then fails if any is a refusal. */
  final void report(String name, SortedMap<String, ControlReply> replies) {
    if (json) {
      out().println(Json.write(ControlReply.toJson(name, replies)));
    } else if (replies.size() <= MOST_LISTED) {
      replies.forEach(
          (learner, reply) -> {
            if (!reply.isRefused()) {
              out()
                  .println(
                      learner
                          + ": "
                          + reply.result()
                          + (reply.block() == null ? "" : ", at block " + reply.block())
                          + (reply.detail() == null ? "" : "; " + reply.detail()));
            }
          });
    } else {
      replies.values().stream()
          .collect(Collectors.groupingBy(ControlReply::result, TreeMap::new, Collectors.counting()))
          .forEach(
              (result, count) ->
                  out()
                      .printf(
                          Locale.ROOT,
                          "%s: %,d of %,d learners %s%n",
                          name,
                          count,
                          replies.size(),
                          result));
    }
    if (replies.values().stream().anyMatch(ControlReply::isAwaited)) {
      say(
          "Kafka has it, but the service has not handled it yet. It will once 'pobga serve' is"
              + " running, and 'pobga show' tells of a refusal.");
    }
    failIfRefused(replies);
  }

  static void failIfRefused(SortedMap<String, ControlReply> replies) {
    String refusals = ControlReply.refusals(replies);
    if (refusals != null) {
      throw new InvalidInputException(refusals);
    }
  }
}

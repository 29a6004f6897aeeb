package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.send.LogSender;
import dev.pobga.logs.internal.send.TemplateSender;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = "Stream a log into the topics, creating its learners if they do not exist.")
final class SendCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "SPEC",
      description = "The learner's spec, which says how to read the log.")
  private Path file = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "LOG",
      description = "A CSV, JSON Lines or Avro file, or - for standard input.")
  private String log = "";

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Events a second (default: as fast as possible).")
  private double rate = Double.POSITIVE_INFINITY;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  /** One learner of a template, checked and ready to be sent to. */
  private record Checked(
      SpecFile spec, TemplateSender.Target target, long rounds, long skippedRows) {}

  @Override
  public void run() {
    if (!(rate > 0)) {
      throw new InvalidInputException("--rate must be above zero.");
    }
    SpecFile spec = SpecFile.read(file);
    if (Template.isOne(spec)) {
      sendMany(spec, kafka.orLocal());
    } else {
      sendOne(spec, kafka.orLocal());
    }
  }

  private void sendOne(SpecFile given, Cluster cluster) {
    Deployment deployment = new Deployment(cluster);
    try (Playback playback = Playback.open(given, log, this::warn).asRecorded();
        Sender sender = new Sender(cluster)) {
      Spec spec = playback.spec();
      SpecFile running = deployment.specs().get(spec.learner());
      check(playback, running, this::warn);
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      if (running == null) {
        sender.apply(playback.file());
        say("Created learner " + spec.learner() + ".");
      }
      StopSignal.listen();
      LogSender logSender = new LogSender(playback, cluster, sender, StopSignal::check);
      try (TerminalProgress bar = new TerminalProgress()) {
        bar.follow("Sending", playback.log().rounds(), logSender::sent);
        logSender.send(running != null, rate);
      } finally {
        sender.flush();
        report(result(spec.learner(), logSender.sent(), playback.skippedRows()), "");
      }
      finish(cluster, spec.feedback(), rejectedBefore, spec.localKeys());
    }
  }

  private void sendMany(SpecFile template, Cluster cluster) {
    Deployment deployment = new Deployment(cluster);
    try (TemplatePlayback fleet = TemplatePlayback.open(template, log, this::warn);
        Sender sender = new Sender(cluster)) {
      FeedbackKind feedback = template.withItems(fleet.log().items()).resolve().feedback();
      List<Checked> learners = checkAll(fleet, deployment.specs());
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      StopSignal.listen();
      List<Checked> fresh = learners.stream().filter(each -> !each.target().revised()).toList();
      if (!fresh.isEmpty()) {
        fresh.forEach(each -> sender.queue(each.spec(), Map.of()));
        sender.flush();
        say(String.format(Locale.ROOT, "Created %,d of %,d learners.", fresh.size(), fleet.size()));
        // Events that overtook their specs would all have to be held.
        deployment.awaitHandled(cluster.topics().specs(), StopSignal::check);
      }
      List<TemplateSender.Target> targets = learners.stream().map(Checked::target).toList();
      TemplateSender fleetSender =
          new TemplateSender(fleet, targets, cluster, sender, StopSignal::check);
      try (TerminalProgress bar = new TerminalProgress()) {
        bar.follow(
            "Sending",
            learners.stream().mapToLong(Checked::rounds).sum(),
            () -> IntStream.range(0, fleet.size()).mapToLong(fleetSender::sent).sum());
        fleetSender.send(rate);
      } finally {
        sender.flush();
        report(fleet, learners, fleetSender);
      }
      finish(
          cluster,
          feedback,
          rejectedBefore,
          targets.stream().flatMap(target -> target.keys().stream()).toList());
    }
  }

  /** Checks every learner, so that nothing is sent if any is wrong. */
  private List<Checked> checkAll(TemplatePlayback fleet, Map<String, SpecFile> specs) {
    List<Checked> learners = new ArrayList<>();
    fleet.forEach(
        (learner, warnings, awaitTurn) -> {
          SpecFile running = specs.get(fleet.name(learner));
          List<String> items = fleet.log().itemsOf(learner);
          if (running != null && fleet.log().hasOwnItems()) {
            // A day's rows seldom name every item that the learner has.
            List<String> its = requireNonNull(running.items());
            items = Set.copyOf(its).containsAll(items) ? its : items;
          }
          Playback playback = fleet.play(learner, items, warnings).asRecorded();
          check(playback, running, warnings);
          Spec spec = playback.spec();
          return new Checked(
              playback.file(),
              new TemplateSender.Target(spec.items(), spec.localKeys(), running != null),
              playback.log().rounds(),
              playback.skippedRows());
        },
        learners::add,
        this::warn);
    return learners;
  }

  /** Refuses what cannot be sent. A running learner is never changed. */
  private void check(Playback playback, @Nullable SpecFile running, Consumer<String> warnings) {
    Spec spec = playback.spec();
    if (playback.isClosedLoop() && spec.algorithm().every() != null) {
      throw new InvalidInputException(
          file
              + ": each period's feedback would have to wait for the calendar. Use replay, or"
              + " send a log of spend and outcomes.");
    }
    String wanted = playback.file().toJson();
    if (running != null && !running.toJson().equals(wanted)) {
      Spec live = running.resolve();
      boolean blocksDiffer =
          playback.isClosedLoop() && live.algorithm().block() != spec.algorithm().block();
      if (live.feedback() != spec.feedback()
          || blocksDiffer
          || !Set.copyOf(live.items().names()).containsAll(spec.items().names())) {
        throw new InvalidInputException(
            "%s: the running learner %s has other items, feedback or blocks, and cannot take these events. Apply this spec first."
                .formatted(file, Text.quote(spec.learner())));
      }
      warnings.accept(
          "the running learner's spec differs from "
              + file
              + ", and stays as it is. 'pobga apply' changes it.");
    }
  }

  /** Waits for the service, and reports what it rejected. */
  private void finish(
      Cluster cluster,
      FeedbackKind feedback,
      Map<TopicPartition, Long> rejectedBefore,
      List<String> keys) {
    Deployment deployment = new Deployment(cluster);
    awaitService(deployment, cluster.topics().feedback(feedback));
    List<String> reasons = deployment.rejectionsSince(rejectedBefore, Set.copyOf(keys));
    if (!reasons.isEmpty()) {
      warn(
          "the service rejected %,d events. The first: %s"
              .formatted(reasons.size(), Text.printable(reasons.get(0))));
    }
  }

  private void report(TemplatePlayback fleet, List<Checked> learners, TemplateSender sender) {
    List<Object> each = new ArrayList<>();
    long sent = 0;
    long skippedRows = fleet.strayRows();
    for (int i = 0; i < fleet.size(); i++) {
      Map<String, @Nullable Object> own =
          result(fleet.name(i), sender.sent(i), learners.get(i).skippedRows());
      own.put("value", fleet.value(i));
      each.add(own);
      sent += sender.sent(i);
      skippedRows += learners.get(i).skippedRows();
    }
    Map<String, @Nullable Object> all = result(fleet.template().name(), sent, skippedRows);
    all.put("learners", each);
    report(all, String.format(Locale.ROOT, " to %,d learners", fleet.size()));
  }

  private void report(Map<String, @Nullable Object> result, String to) {
    Fields fields = new Fields(result);
    out()
        .println(
            json
                ? Json.write(result)
                : String.format(
                    Locale.ROOT,
                    "%s: sent %,d events%s",
                    fields.text("learner"),
                    fields.whole("sent"),
                    to));
  }

  private static Map<String, @Nullable Object> result(String learner, long sent, long skippedRows) {
    return Json.object("learner", learner, "sent", sent, "skipped_rows", skippedRows);
  }
}

package dev.pobga.logs.internal.topic;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sends a log to the learners of one spec or template, and creates those that do not exist. */
public final class SendJob {
  /** Follows a job. */
  public interface Listener {
    void warn(String warning);

    void say(String progress);

    /** Is told when all has been checked, just before the first record is written. */
    void starting();

    /** Runs the sending, during which {@code sent} rises to {@code rounds}. */
    void sending(long rounds, LongSupplier sent, Runnable sending);

    /** Is told what was sent, even if sending was cut short. */
    void sent(Result result);

    /** Waits until the service has handled all that is on the topic. */
    void awaitHandled(String topic);
  }

  /**
   * What was sent to a learner, or to all of a template's.
   *
   * @param value the learner's value in the log, if it comes from a template
   * @param learners a template's learners
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Result(
      String learner,
      long sent,
      long skippedRows,
      @Nullable String value,
      @Nullable List<Result> learners) {}

  /** One learner of a template, checked and ready to be sent to. */
  private record Checked(
      SpecFile spec, TemplateSender.Target target, long rounds, long skippedRows) {}

  private final Path file;
  private final Cluster cluster;
  private final Deployment deployment;
  private final Runnable whileWaiting;
  private final Listener listener;

  /**
   * Reads nothing yet.
   *
   * @param whileWaiting runs often, and throws if sending should end
   */
  public SendJob(Path file, Cluster cluster, Runnable whileWaiting, Listener listener) {
    this.file = file;
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    this.listener = listener;
    deployment = new Deployment(cluster);
  }

  /** Sends at no more than {@code rate} events a second, and warns of what the service rejects. */
  public void run(String log, double rate) {
    SpecFile spec = SpecFile.read(file);
    if (Template.isOne(spec)) {
      sendMany(spec, log, rate);
    } else {
      sendOne(spec, log, rate);
    }
  }

  private void sendOne(SpecFile given, String log, double rate) {
    try (Playback playback = Playback.open(given, log, listener::warn).asRecorded();
        Sender sender = new Sender(cluster)) {
      Spec spec = playback.spec();
      SpecFile running = deployment.specs().get(spec.learner());
      check(playback, running, listener::warn);
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      listener.starting();
      if (running == null) {
        sender.apply(playback.file());
        listener.say("Created learner " + spec.learner() + ".");
      }
      LogSender events = new LogSender(playback, cluster, sender, whileWaiting);
      try {
        listener.sending(
            playback.log().rounds(), events::sent, () -> events.send(running != null, rate));
      } finally {
        sender.flush();
        listener.sent(
            new Result(spec.learner(), events.sent(), playback.skippedRows(), null, null));
      }
      finish(spec.feedback(), rejectedBefore, spec.localKeys());
    }
  }

  private void sendMany(SpecFile template, String log, double rate) {
    try (TemplatePlayback playbacks = TemplatePlayback.open(template, log, listener::warn);
        Sender sender = new Sender(cluster)) {
      FeedbackKind feedback = template.withItems(playbacks.log().items()).resolve().feedback();
      List<Checked> learners = checkAll(playbacks, deployment.specs());
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      listener.starting();
      List<Checked> fresh = learners.stream().filter(each -> !each.target().revised()).toList();
      if (!fresh.isEmpty()) {
        fresh.forEach(each -> sender.queue(each.spec(), Map.of()));
        sender.flush();
        listener.say(
            String.format(
                Locale.ROOT, "Created %,d of %,d learners.", fresh.size(), playbacks.size()));
        // Events that overtook their specs would all have to be held.
        deployment.awaitHandled(cluster.topics().specs(), whileWaiting);
      }
      List<TemplateSender.Target> targets = learners.stream().map(Checked::target).toList();
      TemplateSender events = new TemplateSender(playbacks, targets, cluster, sender, whileWaiting);
      LongSupplier sent = () -> IntStream.range(0, playbacks.size()).mapToLong(events::sent).sum();
      try {
        listener.sending(
            learners.stream().mapToLong(Checked::rounds).sum(), sent, () -> events.send(rate));
      } finally {
        sender.flush();
        List<Result> each = new ArrayList<>();
        for (int i = 0; i < playbacks.size(); i++) {
          long skippedRows = learners.get(i).skippedRows();
          each.add(
              new Result(playbacks.name(i), events.sent(i), skippedRows, playbacks.value(i), null));
        }
        long skippedRows =
            playbacks.strayRows() + each.stream().mapToLong(Result::skippedRows).sum();
        listener.sent(
            new Result(playbacks.template().name(), sent.getAsLong(), skippedRows, null, each));
      }
      finish(
          feedback,
          rejectedBefore,
          targets.stream().flatMap(each -> each.keys().stream()).toList());
    }
  }

  /** Checks every learner, so that nothing is sent if any is wrong. */
  private List<Checked> checkAll(TemplatePlayback playbacks, Map<String, SpecFile> specs) {
    List<Checked> learners = new ArrayList<>();
    playbacks.forEach(
        (learner, warnings, awaitEarlier) -> {
          SpecFile running = specs.get(playbacks.name(learner));
          List<String> items = playbacks.log().itemsOf(learner);
          if (running != null && playbacks.log().hasOwnItems()) {
            // A day's rows seldom name every item that the learner has.
            List<String> its = requireNonNull(running.items());
            items = Set.copyOf(its).containsAll(items) ? its : items;
          }
          Playback playback = playbacks.play(learner, items, warnings).asRecorded();
          check(playback, running, warnings);
          Spec spec = playback.spec();
          return new Checked(
              playback.file(),
              new TemplateSender.Target(spec.items(), spec.localKeys(), running != null),
              playback.log().rounds(),
              playback.skippedRows());
        },
        learners::add,
        listener::warn);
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
      FeedbackKind feedback, Map<TopicPartition, Long> rejectedBefore, List<String> keys) {
    listener.awaitHandled(cluster.topics().feedback(feedback));
    List<String> reasons = deployment.rejectionsSince(rejectedBefore, Set.copyOf(keys));
    if (!reasons.isEmpty()) {
      listener.warn(
          "the service rejected %,d events. The first: %s"
              .formatted(reasons.size(), Text.printable(reasons.get(0))));
    }
  }
}

package dev.pobga.logs.internal.send;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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

    /** Runs the sending of so many rounds, and gives it something to run after each. */
    void sending(long rounds, Consumer<Runnable> sending);

    /** Is told what was sent, even if sending was cut short. */
    void sent(Result result);

    /** Waits until the service has handled all that is on the topic. */
    void awaitService(Deployment deployment, String topic);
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

  /** One learner, checked and ready to be sent to. */
  private record Checked(SpecFile spec, LogSender.Target target, long rounds, long skippedRows) {}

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
    try (Learners all = Learners.open(spec, log, listener::warn);
        Sender sender = new Sender(cluster)) {
      FeedbackKind feedback =
          (all instanceof Playback one ? one.spec() : spec.withItems(all.items()).resolve())
              .feedback();
      List<Checked> learners = checkAll(all, deployment.specs());
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      listener.starting();
      create(all, learners.stream().filter(each -> !each.target().revised()).toList(), sender);
      List<LogSender.Target> targets = learners.stream().map(Checked::target).toList();
      LogSender events = new LogSender(targets, cluster, sender, whileWaiting);
      try {
        long rounds = learners.stream().mapToLong(Checked::rounds).sum();
        listener.sending(rounds, afterEach -> events.send(rate, afterEach));
      } finally {
        sender.flush();
        listener.sent(result(all, learners, events));
      }
      listener.awaitService(deployment, cluster.topics().feedback(feedback));
      Set<String> keys = new HashSet<>();
      targets.forEach(target -> keys.addAll(target.keys()));
      List<String> reasons = deployment.rejectionsSince(rejectedBefore, keys);
      if (!reasons.isEmpty()) {
        listener.warn(
            "the service rejected %,d events. The first: %s"
                .formatted(reasons.size(), Text.printable(reasons.get(0))));
      }
    }
  }

  private void create(Learners all, List<Checked> fresh, Sender sender) {
    if (fresh.isEmpty()) {
      return;
    }
    fresh.forEach(each -> sender.queue(each.spec(), Map.of()));
    sender.flush();
    if (all instanceof Playback one) {
      listener.say("Created learner " + one.spec().learner() + ".");
    } else {
      listener.say(
          String.format(Locale.ROOT, "Created %,d of %,d learners.", fresh.size(), all.size()));
      // Events that overtook their specs would all have to be held.
      deployment.awaitHandled(cluster.topics().specs(), whileWaiting);
    }
  }

  private static Result result(Learners all, List<Checked> learners, LogSender events) {
    TemplatePlayback template = all instanceof TemplatePlayback many ? many : null;
    List<Result> each = new ArrayList<>();
    for (int i = 0; i < learners.size(); i++) {
      Checked learner = learners.get(i);
      String value = template == null ? null : template.value(i);
      each.add(
          new Result(learner.spec().learner(), events.sent(i), learner.skippedRows(), value, null));
    }
    if (template == null) {
      return each.get(0);
    }
    long sent = each.stream().mapToLong(Result::sent).sum();
    long skipped = template.unassignedRows() + each.stream().mapToLong(Result::skippedRows).sum();
    return new Result(template.template().name(), sent, skipped, null, each);
  }

  /** Checks every learner, so that nothing is sent if any is wrong. */
  private List<Checked> checkAll(Learners all, Map<String, SpecFile> specs) {
    if (all instanceof Playback one) {
      return List.of(check(warnings -> one, specs.get(one.spec().learner()), listener::warn));
    }
    TemplatePlayback template = (TemplatePlayback) all;
    List<Checked> learners = new ArrayList<>();
    template.forEach(
        (learner, warnings, awaitEarlier) -> {
          SpecFile running = specs.get(template.name(learner));
          List<String> own = template.log().itemsOf(learner);
          // A day's rows seldom name every item that the learner has.
          List<String> known =
              running != null && template.log().hasOwnItems()
                  ? requireNonNull(running.items())
                  : own;
          List<String> items = Set.copyOf(known).containsAll(own) ? known : own;
          return check(each -> template.play(learner, items, each), running, warnings);
        },
        learners::add,
        listener::warn);
    return learners;
  }

  /** Refuses what cannot be sent. A running learner is never changed. */
  private Checked check(
      Function<Consumer<String>, Playback> play,
      @Nullable SpecFile running,
      Consumer<String> warnings) {
    Playback playback = play.apply(warnings).asRecorded();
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
    Supplier<Playback> again = () -> play.apply(warning -> {}).asRecorded();
    LogSender.Target target =
        new LogSender.Target(again, spec.items(), spec.localKeys(), running != null);
    return new Checked(playback.file(), target, playback.log().rounds(), playback.skippedRows());
  }
}

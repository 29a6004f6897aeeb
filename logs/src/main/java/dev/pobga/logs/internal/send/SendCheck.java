package dev.pobga.logs.internal.send;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks a log and its outlooks against the running learners, before anything is sent. */
final class SendCheck {
  private final Path file;
  private final Deployment.Running specs;
  private final EarlierRuns earlier;
  private final long now;
  private final Consumer<String> warn;

  /** What changes every log's hash where its rounds are to count again; otherwise 0. */
  private final long salt;

  /**
   * Checks nothing yet.
   *
   * @param file the spec's file, for messages
   * @param again whether rounds that a learner has had are to count again
   */
  SendCheck(
      Path file,
      Deployment.Running specs,
      EarlierRuns earlier,
      boolean again,
      long now,
      Consumer<String> warn) {
    this.file = file;
    this.specs = specs;
    this.earlier = earlier;
    this.now = now;
    this.warn = warn;
    salt = again ? new SecureRandom().nextLong() : 0;
  }

  /** Checks the learners that outlooks go to when there is no log. */
  List<CheckedLearner> checkAll(SpecFile spec, OutlookFile outlooks) {
    Set<String> warnings = new LinkedHashSet<>();
    List<CheckedLearner> learners = new ArrayList<>();
    LearnersWithoutLog.of(spec, outlooks, specs.specs())
        .forEach(
            (value, playback) ->
                learners.add(
                    check(unused -> playback, Template.isOne(spec) ? value : null, warnings::add)));
    warnings.forEach(warn);
    return learners;
  }

  /** Checks every learner, so that nothing is sent if any is wrong. */
  List<CheckedLearner> checkAll(Learners all) {
    if (all instanceof Playback one) {
      return List.of(check(warnings -> one, null, warn));
    }
    TemplatePlayback template = (TemplatePlayback) all;
    List<CheckedLearner> learners = new ArrayList<>();
    template.forEach(
        (learner, warnings, awaitEarlier) -> {
          SpecFile running = specs.specs().get(template.name(learner));
          List<String> own = template.log().itemsOf(learner);
          // A day's rows seldom name every item that the learner has.
          List<String> known =
              running != null && template.log().hasOwnItems()
                  ? requireNonNull(running.items())
                  : own;
          List<String> items = Set.copyOf(known).containsAll(own) ? known : own;
          return check(
              each -> template.play(learner, items, each), template.value(learner), warnings);
        },
        learners::add,
        warn);
    return learners;
  }

  /** Refuses what cannot be sent. A running learner is never changed. */
  private CheckedLearner check(
      Function<Consumer<String>, Playback> play,
      @Nullable String value,
      Consumer<String> warnings) {
    Playback playback = play.apply(warnings).asRecorded();
    Spec spec = playback.spec();
    if (playback.isClosedLoop() && spec.algorithm().every() != null && !playback.isScheduled()) {
      throw new InvalidInputException(
          file
              + ": each period's feedback would have to wait for the calendar. Use replay, or"
              + " send a log of spend and outcomes.");
    }
    SpecFile running = specs.specs().get(spec.learner());
    boolean exists = specs.has(spec.learner());
    if (exists && running == null) {
      warnings.accept(
          "the running learner's spec cannot be read from the specs topic, so it is not compared"
              + " with "
              + file
              + ", and stays as it is. 'pobga apply' changes it.");
    }
    // What a learner was told of its siblings depends on the log that started it, and shadow
    // mode may have come from 'apply --shadow'.
    String wanted = playback.file().withoutSiblings().inShadow().toJson();
    if (running != null && !running.withoutSiblings().inShadow().toJson().equals(wanted)) {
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
    LogIds ids = idsOf(playback, exists, warnings);
    LogSender.Target target =
        new LogSender.Target(again, spec.items(), spec.localKeys(), exists, ids);
    if (!playback.isScheduled()) {
      return new CheckedLearner(
          playback.file(), value, target, playback.log().rounds(), playback.skippedRows(), null);
    }
    Calendar calendar = spec.algorithm().every();
    Status status =
        exists && (calendar == null || calendar.clockFrom() != null)
            ? earlier.statusOf(spec.learner())
            : null;
    ScheduledSender scheduled =
        new ScheduledSender(playback, again, !exists, ids, salt, status, now, warnings);
    return new CheckedLearner(
        playback.file(), value, target, scheduled.rounds(), playback.skippedRows(), scheduled);
  }

  /** Names the log's rounds, and warns of those that will not count. */
  private LogIds idsOf(Playback playback, boolean exists, Consumer<String> warnings) {
    Spec spec = playback.spec();
    boolean restates = spec.replacesReports() && spec.algorithm().every() != null;
    LogIds ids =
        LogIds.of(
            playback.log(),
            exists && !restates ? earlier.statusesOf(spec.localKeys()) : Map.of(),
            salt);
    if (ids.isRepeat() || ids.hasGrown()) {
      warnings.accept(
          (ids.isRepeat() ? "this log" : "the start of this log")
              + " has been sent before, and the rounds that were used then do not count again. To"
              + " count them again, add --again.");
    }
    return ids;
  }
}

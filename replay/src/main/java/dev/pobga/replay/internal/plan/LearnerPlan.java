package dev.pobga.replay.internal.plan;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.outlook.LocatedOutlook;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.SomeItems;
import dev.pobga.replay.internal.History;
import dev.pobga.replay.internal.LocalDriver;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one learner through its log, and on to the round that is to be planned. */
final class LearnerPlan {
  private final Playback playback;
  private final Spec spec;
  private final @Nullable String value;
  private final Consumer<String> warnings;

  LearnerPlan(Playback playback, @Nullable String value, Consumer<String> warnings) {
    this.playback = playback;
    this.value = value;
    this.warnings = warnings;
    spec = playback.spec();
  }

  /**
   * The learner's plan, or in a network each agent's.
   *
   * @param period what to plan under a calendar
   * @param hasOutlookFile whether outlooks were given beside the log
   */
  List<Plan> make(@Nullable PlannedPeriod period, boolean hasOutlookFile) {
    if (spec.network() != null) {
      return ofAgents();
    }
    if (playback.roster().endsRetired()) {
      warnings.accept("its rows are all older than template.retire_after, so it has no plan.");
      return List.of();
    }
    History history = History.of(playback, warnings);
    Learner learner = history.learner();
    long last = playback.schedule().lastRound();
    long round = period == null ? last + 1 + spec.lead() : period.round();
    long now = period == null ? history.now() : passTo(period, learner, history.now());
    if (playback.isModelBased() && !spec.solvesCurves()) {
      // As with 'apply --history', the fitted curves give their best plan at once.
      learner.endPretraining();
      learner.accept(new Input.Revision(learner.spec()), now);
    }
    List<LocatedOutlook> outlooks =
        playback.outlooks().stream().filter(each -> isFor(round, each.outlook())).toList();
    if (round > last + 1 + Limits.MAX_ROUNDS_AHEAD && period != null) {
      giveLate(outlooks, period, learner, now);
    }
    learner.endHistory(now);
    if (outlooks.isEmpty()) {
      warnOfNoOutlook(period == null ? "round " + round : period.label(round), hasOutlookFile);
    }
    warnOfIdleFeatures(outlooks, last);
    warnOfEmptyLastRound();
    return List.of(
        new Plan(
            value,
            learner.spec(),
            period == null ? learner.decision() : learner.whatIf(List.of(), round, now),
            playback.log().rounds(),
            last,
            round,
            measuredGain(learner)));
  }

  /**
   * The log's rounds did not play this learner's plans, so only a holdout says what they gained.
   */
  private @Nullable Gain measuredGain(Learner learner) {
    if (spec.guard().holdout() > 0 && spec.guard().holdoutFrom() == null) {
      warnings.accept(
          spec.algorithm().every() == null
              ? "without algorithm.every, a log does not say which of its rounds were held out, so"
                  + " only a running learner can measure the gain."
              : "to measure the gain from the log, set guard.holdout_from to the first period whose"
                  + " plan was made with this holdout.");
    }
    Gain gain = learner.gain();
    return gain != null && gain.method().equals(Gain.HOLDOUT) ? gain : null;
  }

  private List<Plan> ofAgents() {
    LocalDriver driver = new LocalDriver(spec, Map.of(), 0);
    long rounds =
        Replay.run(playback.asRecorded().endingInStep(warnings), driver, PlanSink.NONE).rounds();
    return driver.learners().stream()
        .map(
            agent ->
                new Plan(
                    value, spec, agent.decision(), rounds, agent.round() - 1, agent.round(), null))
        .toList();
  }

  /** Closes the periods in which only other learners have rows, and returns the time then. */
  private long passTo(PlannedPeriod period, Learner learner, long start) {
    long missing = period.last() + 1 - learner.round();
    if (missing > RoundSchedule.MAX_GAP_PERIODS) {
      throw new InvalidInputException(
          "its rows end with %s, more than %,d periods before another learner's last row, for %s. Correct the dates."
              .formatted(
                  period.label(learner.round() - 1),
                  RoundSchedule.MAX_GAP_PERIODS,
                  period.label(period.last())));
    }
    if (missing > 0) {
      warnings.accept(
          "its rows end before the log's last round, %s, so its plan rests on earlier ones."
              .formatted(period.label(period.last())));
    }
    long now = start;
    while (learner.round() <= period.last()) {
      now = Math.max(now, learner.deadline());
      learner.accept(Input.TICK, now);
    }
    return now;
  }

  private boolean isFor(long round, Outlook outlook) {
    Calendar calendar = spec.algorithm().every();
    if (calendar == null || outlook.isStanding()) {
      return outlook.round() == null || outlook.round() == round;
    }
    String until = outlook.until();
    long from = firstRoundOf(outlook);
    long to = until == null ? from : calendar.index(calendar.parse("until", until));
    return from <= round && round <= to;
  }

  /** An outlook that names no first round holds from the start of the log. */
  private long firstRoundOf(Outlook outlook) {
    Calendar calendar = spec.algorithm().every();
    String time = outlook.time();
    return calendar != null && time != null
        ? calendar.index(calendar.parse("time", time))
        : Objects.requireNonNullElse(outlook.round(), Long.MIN_VALUE);
  }

  /** Reports the round's features that cannot move its plan. */
  private void warnOfIdleFeatures(List<LocatedOutlook> ofRound, long last) {
    Set<String> idle = new TreeSet<>();
    ofRound.forEach(each -> idle.addAll(each.outlook().features().keySet()));
    if (spec.forecast() != null) {
      playback.file().log().outlook().forEach(column -> idle.remove(column.name()));
      for (LocatedOutlook each : playback.outlooks()) {
        if (!idle.isEmpty() && firstRoundOf(each.outlook()) <= last) {
          idle.removeAll(each.outlook().features().keySet());
        }
      }
    }
    if (!idle.isEmpty()) {
      warnings.accept(
          "these features have no effect: %s. %s"
              .formatted(
                  Text.list(idle),
                  spec.forecast() == null
                      ? "Add 'forecast: {}' to the spec."
                      : "No past round has them; name their columns in log.features, or add past"
                          + " rows to the outlooks."));
    }
  }

  /** Gives the outlooks that were out of the learner's reach when its own rows ended. */
  private void giveLate(
      List<LocatedOutlook> outlooks, PlannedPeriod period, Learner learner, long now) {
    SomeItems present = new SomeItems(playback, learner.spec().items().names(), learner.round());
    for (LocatedOutlook each : outlooks) {
      Outlook own = present.cut(each.outlook());
      if (own != null && !own.isStanding()) {
        new LocatedOutlook(own, each.file(), each.firstLine(), each.lastLine())
            .onlyAt(period.label(period.round()))
            .sendTo(learner, now);
      }
    }
  }

  private void warnOfNoOutlook(String round, boolean hasOutlookFile) {
    if (hasOutlookFile) {
      warnings.accept(
          "no outlook is for %s, so its plan has the spec's own limits and no features."
              .formatted(round));
    } else if (playback.file().hasOutlookColumns()) {
      warnings.accept(
          "the log's rounds have outlooks and %s has none, so its plan has the spec's own limits and no features. Give --outlook FILE."
              .formatted(round));
    }
  }

  /** Rows that were added for coming rounds have blank amounts, which a log reads as 0. */
  private void warnOfEmptyLastRound() {
    if (value != null || spec.model() == null || !playback.file().hasOutlookColumns()) {
      return;
    }
    AtomicBoolean empty = new AtomicBoolean();
    playback.log().forEach(round -> empty.set(Arrays.stream(round.values()).allMatch(v -> v == 0)));
    if (empty.get()) {
      warnings.accept(
          "every amount in the log's last round is blank or 0, and it was learnt from as a round"
              + " that has passed. Put the rows for coming rounds in --outlook FILE.");
    }
  }
}

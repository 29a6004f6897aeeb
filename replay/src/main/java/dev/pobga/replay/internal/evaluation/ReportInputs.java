package dev.pobga.replay.internal.evaluation;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.plan.Plans;
import dev.pobga.replay.internal.report.NextPlans;
import dev.pobga.replay.internal.report.RoundDates;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a report needs beside the replay, for which the log may have to be read in another way. */
final class ReportInputs {
  private ReportInputs() {}

  /**
   * The plans that {@code pobga plan} gives. If it refuses the log, the report says why.
   *
   * @param replayed the learners that were replayed, which serve where the log was a pipe
   * @param said the warnings that the report already has
   */
  static NextPlans nextPlans(
      Plans.Request request, Learners replayed, Progress progress, Set<String> said) {
    NextPlans next = new NextPlans();
    Consumer<String> warnings =
        warning -> {
          if (!said.contains(warning)) {
            next.warn(warning);
          }
        };
    try {
      if (request.log().isPipe()) {
        next.warn(
            "A pipe can be read only once, so this plan is made from the rounds as they were"
                + " replayed, with no --history. 'pobga plan' on a file may differ.");
        Plans.make(replayed, request, next, progress, warnings);
      } else {
        Plans.make(request, next, progress, warnings);
      }
    } catch (InvalidInputException e) {
      next.refuse(String.valueOf(e.getMessage()));
    }
    return next;
  }

  /** The dates of the replayed rounds, or null if they have none. */
  static @Nullable RoundDates dates(
      SpecFile spec, LogInput log, Learners replayed, List<Buckets> plotted) {
    if (spec.keepsCalendar()) {
      return RoundDates.of(replayed, plotted);
    }
    if (!spec.has("log.time") || log.isPipe()) {
      return null;
    }
    // The replay only counted its rounds. One learner that keeps a calendar finds their dates.
    SpecFile lone = RivalChoice.of(spec).rest().with("network", null).with("log.agent", null);
    try (Learners dated =
        log.open(Playback.offline(lone.expectingOutlooks()), Template.isOne(spec), warning -> {})) {
      return RoundDates.of(dated, plotted);
    } catch (InvalidInputException e) {
      return null; // The rounds are no calendar's periods, so the plots count them.
    }
  }

  /** A sentence that says what a reward is counted in. */
  static String earnings(SpecFile spec) {
    if (spec.has("objective")) {
      return "Earnings are the spec's reward, less what its objective charges.";
    }
    if (spec.has("reward")) {
      return "demand".equals(spec.text("reward.model"))
          ? "Earnings are the demand that was met, at the value that the spec gives a unit."
          : "Earnings are counted by the spec's reward.";
    }
    String column = spec.log().value();
    return column == null
        ? "Earnings are the log's outcomes."
        : "Earnings are counted in the log's column " + Text.quote(column) + ".";
  }
}

package dev.pobga.replay.internal;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.json.Json;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a spec did on a log.
 *
 * @param spec the spec that was replayed
 * @param entrant the algorithm that played
 * @param rounds the rounds that were played
 * @param skippedRows the rows that were left out of them
 * @param yardstick what fixed plans earn; null if the spec has no reward to score with
 * @param fitted the curves behind the scores, for a log of spend and outcomes
 * @param lowerBounds whether the log holds sales, so that more might have been sold
 * @param outcomes the learner's, or each agent's
 * @param seconds how long it took to play
 */
public record Result(
    Spec spec,
    Policy entrant,
    long rounds,
    long skippedRows,
    @Nullable Baselines yardstick,
    @Nullable FittedModel fitted,
    boolean lowerBounds,
    List<AgentResult> outcomes,
    double seconds) {

  /** What a reader must know about the scores, if anything. */
  public @Nullable String note() {
    if (yardstick == null) {
      return spec.feedback().isOutcomes()
          ? "The log holds outcomes without what was spent, so it cannot say what any other plan"
              + " would have earned, and these plans took those outcomes for their own. Give"
              + " log.spent."
          : "The log holds the feedback itself, so the plans cannot be scored: each gradient was"
              + " taken where the logged learner asked, and this one would have asked elsewhere."
              + " To score plans, add a 'reward' to the spec and replay observations.";
    }
    if (spec.guard().shadow() && entrant.name().equals(RivalName.POBGA)) {
      return "In shadow mode the plan stays at its start, and that is what is scored. Remove"
          + " guard.shadow to score the learner's plans.";
    }
    if (fitted != null) {
      return "These scores are model-based: they come from curves fitted to this log, not from what"
          + " the plans really earned. The log cannot show carry-over, seasonality or"
          + " cause.";
    }
    return lowerBounds
        ? "The log holds sales, not demand, so these rewards are lower bounds."
        : null;
  }

  /** The learner's outcome, or the worst agent's. */
  public AgentResult worst() {
    return Collections.min(outcomes, Comparator.comparingDouble(AgentResult::reward));
  }

  /** The worst outcome's share; NaN if there is no score. */
  public double share() {
    return yardstick == null ? Double.NaN : yardstick.share(worst().reward());
  }

  /** The counts of all the agents together. */
  public LearnerCounts tally() {
    return outcomes.stream()
        .map(AgentResult::tally)
        .reduce(LearnerCounts.NONE, LearnerCounts::plus);
  }

  /** What the best fixed plan earned beyond the worst outcome; NaN if there is no score. */
  public double regret() {
    return yardstick == null ? Double.NaN : yardstick.reward() - worst().reward();
  }

  /** The gain or loss against keeping the spec's start, in a sentence, if there is a score. */
  public @Nullable String verdict() {
    return yardstick == null ? null : yardstick.verdict(entrant.name(), worst().reward());
  }

  private Map<String, @Nullable Object> entry() {
    Map<String, @Nullable Object> result = toJson(entrant.name(), worst(), tally());
    result.put("projections", entrant.projections());
    result.put("tuned_step", entrant.step());
    result.put("note", entrant.note());
    result.put("seconds", seconds);
    Network network = spec.network();
    if (network != null) {
      result.put("beta", network.graph().beta());
      result.put(
          "agents",
          outcomes.stream()
              .map(each -> toJson(Network.agentOf(each.key()), each, each.tally()))
              .toList());
    }
    return result;
  }

  public Map<String, @Nullable Object> toJson() {
    return toJson(List.of());
  }

  /** This result, with other algorithms' on the same log after it. */
  public Map<String, @Nullable Object> toJson(List<Result> others) {
    return Json.object(
        "learner",
        spec.learner(),
        "rounds",
        rounds,
        "items",
        spec.items().size(),
        "skipped_rows",
        skippedRows,
        "best_fixed",
        yardstick == null ? null : yardstick.toJson(spec.items()),
        "even",
        yardstick == null ? null : yardstick.scoreOf(yardstick.even()),
        "start",
        yardstick == null ? null : yardstick.scoreOf(yardstick.start()),
        "verdict",
        verdict(),
        "results",
        Stream.concat(Stream.of(this), others.stream()).map(Result::entry).toList(),
        "model_based",
        fitted != null,
        "fit",
        fitted == null ? null : fitted.toJson(spec.items(), rounds / (double) outcomes.size()),
        "note",
        note());
  }

  private Map<String, @Nullable Object> toJson(
      String name, AgentResult outcome, LearnerCounts tally) {
    double best = yardstick == null ? Double.NaN : yardstick.reward();
    return Json.object(
        "name", name,
        "reward", outcome.reward(),
        "share", yardstick == null ? null : yardstick.share(outcome.reward()),
        "regret", best - outcome.reward(),
        "alpha_regret", Boosting.ALPHA * best - outcome.reward(),
        "blocks", outcome.blocks(),
        "gradients", tally.used(),
        "oracle_calls", tally.oracleCalls(),
        "messages", tally.messages(),
        "clipped", tally.clipped(),
        "cut_short", tally.cutShort(),
        "next_plan", spec.items().label(outcome.nextPlan()));
  }
}

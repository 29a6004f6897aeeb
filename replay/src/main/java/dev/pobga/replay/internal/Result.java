package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.RivalName;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an algorithm did on a log, for one learner or summed over a template's.
 *
 * @param spec the spec that was replayed
 * @param policy the algorithm that played
 * @param rounds the rounds that were played
 * @param skippedRows the rows that were left out of them
 * @param baselines what fixed plans earn; null if the spec has no reward to score with
 * @param modelBased whether the scores come from curves fitted to a log of spend and outcomes
 * @param fitted those curves; null in a sum
 * @param lowerBounds whether the log holds sales, so that more might have been sold
 * @param agents the learner's, or each agent's
 * @param seconds how long it took to play
 */
public record Result(
    Spec spec,
    Policy policy,
    long rounds,
    long skippedRows,
    @Nullable Baselines baselines,
    boolean modelBased,
    @Nullable FittedModel fitted,
    boolean lowerBounds,
    List<AgentResult> agents,
    double seconds) {

  /** What a reader must know about the scores, if anything. */
  public @Nullable String note() {
    if (baselines == null) {
      return spec.feedback().isOutcomes()
          ? "The log holds outcomes without what was spent, so it cannot say what any other plan"
              + " would have earned, and these plans took those outcomes for their own. Give"
              + " log.spent."
          : "The log holds the feedback itself, so the plans cannot be scored: each gradient was"
              + " taken where the logged learner asked, and this one would have asked elsewhere."
              + " To score plans, add a 'reward' to the spec and replay observations.";
    }
    if (spec.guard().shadow() && policy.name().equals(RivalName.POBGA)) {
      return "In shadow mode the plan stays at its start, and that is what is scored. Remove"
          + " guard.shadow to score the learner's plans.";
    }
    if (modelBased && spec.solvesCurves()) {
      return "These scores are model-based: they come from the curves at the end of this log, not"
          + " from what the plans really earned. The log cannot show carry-over or cause."
          + (spec.averageReturn() > 0
              ? " The start and the even split do not keep objective.average_return."
              : "")
          + (Double.isFinite(spec.guard().maxChange()) && spec.algorithm().every() != null
              ? " guard.max_change keeps each plan near the budgets that the log had the round"
                  + " before, where a live learner would move on from its own. Replay without it"
                  + " to see the whole gain."
              : "");
    }
    if (modelBased) {
      return "These scores are model-based: they come from curves fitted to this log, not from what"
          + " the plans really earned. The log cannot show carry-over, seasonality or"
          + " cause.";
    }
    return lowerBounds
        ? "The log holds sales, not demand, so these rewards are lower bounds."
        : null;
  }

  /** The learner's result, or the worst agent's. */
  public AgentResult worst() {
    return Collections.min(agents, Comparator.comparingDouble(AgentResult::reward));
  }

  /** The worst agent's share; NaN if there is no score. */
  public double share() {
    return baselines == null ? Double.NaN : baselines.share(worst().reward());
  }

  /** The worst agent's reward over that of foresight, or else of the best fixed plan. */
  public double shareOfCeiling() {
    return baselines == null ? Double.NaN : baselines.shareOfCeiling(worst().reward());
  }

  /** What foresight earned beyond it; NaN if that is not known. */
  public double loss() {
    return baselines == null ? Double.NaN : baselines.foresight() - worst().reward();
  }

  /** The counts of all the agents together. */
  public LearnerCounts counts() {
    return agents.stream().map(AgentResult::counts).reduce(LearnerCounts.NONE, LearnerCounts::plus);
  }

  /** What the best fixed plan earned beyond the worst agent; NaN if there is no score. */
  public double regret() {
    return baselines == null ? Double.NaN : baselines.reward() - worst().reward();
  }

  /** The gain or loss against keeping the spec's start, in a sentence, if there is a score. */
  public @Nullable String verdict() {
    return baselines == null ? null : baselines.verdict(policy.name(), worst().reward());
  }
}

package dev.pobga.replay.internal.evaluation;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.AgentResult;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Policy;
import dev.pobga.replay.internal.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sums each algorithm's results over a template's learners, into the result of one learner that has
 * all their items. A network adds its worst agent's reward and plan, and all its agents' counts.
 */
final class ResultSums {
  private final Spec whole;
  private final long unassignedRows;
  private final Map<String, Result> sums = new LinkedHashMap<>();
  private int learners;

  /** {@code unassignedRows} counts the skipped rows that belong to no learner. */
  ResultSums(Spec whole, long unassignedRows) {
    this.unassignedRows = unassignedRows;
    this.whole = whole.alone();
  }

  /** Adds a learner's results. An algorithm that did not run for every learner is dropped. */
  void add(List<Result> results) {
    sums.keySet().retainAll(results.stream().map(each -> each.policy().name()).toList());
    for (Result each : results) {
      Result sum = learners == 0 ? zero(each) : sums.get(each.policy().name());
      if (sum != null) {
        sums.put(each.policy().name(), plus(sum, each));
      }
    }
    learners++;
  }

  List<Result> results() {
    return List.copyOf(sums.values());
  }

  private Result zero(Result like) {
    int items = whole.items().size();
    AgentResult none =
        new AgentResult(whole.learner(), 0, 0, new double[items], LearnerCounts.NONE);
    return new Result(
        whole,
        new Policy(like.policy().name(), 0, Double.NaN, null),
        0,
        unassignedRows,
        new Baselines(new double[items], 0, 0, 0, 0, 0),
        false,
        null,
        false,
        List.of(none),
        0);
  }

  /** The sum's plans are added to in place. */
  private Result plus(Result sum, Result more) {
    int[] positions = more.spec().items().positionsIn(whole.items());
    Baselines old = sum.baselines();
    Baselines its = more.baselines();
    AgentResult total = sum.worst();
    AgentResult worst = more.worst();
    return new Result(
        whole,
        new Policy(
            sum.policy().name(),
            sum.policy().projections() + more.policy().projections(),
            Double.NaN,
            null),
        sum.rounds() + more.rounds(),
        sum.skippedRows() + more.skippedRows(),
        old == null || its == null
            ? null
            : new Baselines(
                old.hasBestFixed() && its.hasBestFixed()
                    ? addTo(old.plan(), positions, its.plan())
                    : new double[0],
                old.reward() + its.reward(),
                old.upperBound() + its.upperBound(),
                old.even() + its.even(),
                old.start() + its.start(),
                old.foresight() + its.foresight()),
        more.modelBased(),
        null,
        more.lowerBounds(),
        List.of(
            new AgentResult(
                total.key(),
                total.reward() + worst.reward(),
                total.blocks() + worst.blocks(),
                addTo(total.nextPlan(), positions, worst.nextPlan()),
                total.counts().plus(more.counts()))),
        sum.seconds() + more.seconds());
  }

  private static double[] addTo(double[] total, int[] positions, double[] plan) {
    for (int i = 0; i < plan.length; i++) {
      total[positions[i]] += plan[i];
    }
    return total;
  }
}

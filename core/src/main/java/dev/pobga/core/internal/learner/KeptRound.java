package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.report.Figures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a learner still holds of one round. Vectors follow its items. One that is empty or holds NaN
 * is not known.
 *
 * @param plan the plan that was in force, or has been fixed
 * @param reported what has been reported of each item
 * @param total what the whole plan was reported to earn
 * @param expected what was expected of each item, or nothing
 */
public record KeptRound(double[] plan, double[] reported, double total, List<Expected> expected) {
  static final KeptRound NOTHING =
      new KeptRound(new double[0], new double[0], Double.NaN, List.of());

  static KeptRound of(double[] plan, Figures figures) {
    return new KeptRound(plan, figures.values, figures.total, List.of());
  }

  static KeptRound of(LearnerState state, long round) {
    KeptRound kept = state.blocks.kept(round);
    PlannedRound planned = state.planner.rounds == null ? null : state.planner.rounds.get(round);
    double[] plan = round < state.blocks.round() ? kept.plan : state.planner.planOf(round);
    return new KeptRound(plan, kept.reported, kept.total, expected(state, planned));
  }

  private static List<Expected> expected(LearnerState state, @Nullable PlannedRound planned) {
    List<String> features = state.planner.outlooks.featureNames();
    if (planned != null && planned.reading != null) {
      return planned.reading.expected(features);
    }
    return planned == null || planned.advice == null || state.planner.forecasting == null
        ? List.of()
        : Expected.of(planned.advice.forecast(), requireNonNull(state.spec.model()), features);
  }
}

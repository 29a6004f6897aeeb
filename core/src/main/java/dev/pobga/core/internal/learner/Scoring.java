package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.gain.OutcomeScore;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.spec.Spec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Tells a learner's score what has been planned and reported, and reads the gain from it. */
final class Scoring {
  private Scoring() {}

  /** Notes the plans that have just been made for a round. */
  static void planned(LearnerState state, long round) {
    Planner planner = state.planner;
    OpenBlock open = state.open;
    if (state.observed != null) {
      state.observed.planned(round, open.block, planner.specOf(round), open.published.proposed());
    }
    OutcomeScore outcomes = planner.outcomes;
    ToDoubleFunction<double[]> net = outcomes == null ? null : netOnCurves(state, round);
    if (outcomes != null && net != null) {
      outcomes.expect(open.published, planner.specOf(round), net);
    }
  }

  /** What the curves say a plan earns in a round, less any charge; null if there are none. */
  private static @Nullable ToDoubleFunction<double[]> netOnCurves(LearnerState state, long round) {
    Spec spec = state.spec;
    CurvePlanner solver = state.planner.curves;
    CurveModel model = solver == null ? null : solver.model(state.blocks.round());
    if (model != null) {
      RoundCurves curves = model.in(round, state.planner.outlooks.of(round).features());
      return plan -> curves.earned(plan) - spec.minReturn() * curves.spend(plan);
    }
    Fit fit = state.estimator.fit();
    return fit == null
        ? null
        : plan -> fit.curves().reward(plan, plan) - Vectors.dot(spec.charge(), plan);
  }

  /** Notes that a period of a learner with outcomes has closed. */
  static void closed(LearnerState state, long round) {
    if (state.planner.outcomes != null && state.planner.readsHistory) {
      state.planner.outcomes.markHistory(round);
    }
  }

  /** Takes all that is known of a closed period's outcomes. One with no total has no choice. */
  static void reported(LearnerState state, long round, Figures figures, double[] plan) {
    OutcomeScore outcomes = state.planner.outcomes;
    if (outcomes != null && state.planner.outlooks.of(round).limits().total() != 0) {
      outcomes.report(round, figures, plan);
    }
  }

  /** Takes the outcome of an event that is a round of its own, less any charge. */
  static void earned(LearnerState state, Sample sample, double earned) {
    OutcomeScore outcomes = state.planner.outcomes;
    boolean isUnpaired = sample.planned != null && Double.isNaN(Vectors.sum(sample.planned));
    if (outcomes == null || isUnpaired || state.planner.readsHistory) {
      return;
    }
    PlannedRounds rounds = state.planner.rounds;
    PlannedRound fixed =
        rounds == null || sample.lag > 0 ? null : rounds.brief(state.blocks.round());
    outcomes.add(fixed == null ? state.open.block - sample.lag : fixed.decision.block, earned);
  }

  /** The number of the plan that is being played. */
  static long present(LearnerState state, OutcomeScore outcomes) {
    return outcomes.numberOf(state.blocks.round(), state.open.block);
  }

  static @Nullable Gain gain(LearnerState state) {
    OutcomeScore outcomes = state.planner.outcomes;
    if (outcomes != null) {
      return outcomes.gain(present(state, outcomes));
    }
    return state.observed == null ? null : state.observed.gain();
  }

  /** Drops what only the gain needs. A holdout changes plans, and so it stays. */
  static void stop(LearnerState state) {
    state.observed = null;
    state.usual = null;
    if (state.spec.guard().holdout() == 0) {
      state.planner.outcomes = null;
    }
  }
}

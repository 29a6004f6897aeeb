package dev.pobga.replay.internal;

import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.fit.Curves;
import dev.pobga.core.internal.spec.Spec;
import java.util.Map;

/** The curves on which a log of spend and outcomes is scored. */
public sealed interface LoggedCurves {
  /** What so much spend of an item earns in an ordinary round. */
  double at(int item, double spend);

  /** Curves that are the same in every round. */
  record Steady(Curves curves) implements LoggedCurves {
    @Override
    public double at(int item, double spend) {
      return curves.at(item, spend);
    }
  }

  /**
   * Curves that follow each round's market, with delivery, for a spec that solves curves.
   *
   * @param features each round's, as {@link ReportedRound#features} has them
   */
  record ByRound(CurveModel model, Map<Long, double[][]> features) implements LoggedCurves {
    @Override
    public double at(int item, double spend) {
      return model.ordinary().earnedBy(item, spend);
    }

    RoundCurves in(long round) {
      return model.in(round, features.getOrDefault(round, new double[0][]));
    }

    /** What a plan earns, less what the objective charges for its spend. */
    static double net(Spec spec, RoundCurves curves, double[] plan) {
      return curves.earned(plan) - spec.minReturn() * curves.spend(plan);
    }
  }
}

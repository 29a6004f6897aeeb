package dev.pobga.core.internal.advice;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.algorithm.AdaptiveStep;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.UnaryOperator;

/**
 * The adviser that is POBGA with a point that moves with the forecast. It keeps each item's amount
 * as a multiple of that item's forecast, and takes the adaptive step from where that puts it.
 */
final class MovingPoint {
  private static final double KEEP = StrictMath.pow(0.5, 1.0 / 30);
  private static final int MAX_CALLS = 50;

  /** A multiple never quite reaches zero, so that scaling up can always fill the total. */
  private static final double LEAST = 1e-9;

  private final double step;
  private final double[] multiples;

  /** The root of the adaptive step's E. */
  private double rootE;

  MovingPoint(int items, double step) {
    this.step = step;
    multiples = Vectors.filled(items, 1);
  }

  /** The plan in the spec's set, given a positive size for each item that follows its forecast. */
  double[] plan(Spec spec, double[] sizes) {
    return spec.set().scaleInto(wanted(sizes), spec.spendsAll());
  }

  private double[] wanted(double[] sizes) {
    double[] point = new double[sizes.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = multiples[i] * sizes[i];
    }
    return point;
  }

  /** Steps along a round's gradient, which can be taken at any plan. */
  void learn(Spec spec, double[] sizes, UnaryOperator<double[]> gradientAt) {
    PlanSet set = spec.set();
    double[] before = plan(spec, sizes);
    double[] gradient = gradientAt.apply(before);
    double[] prices = set.prices();
    double money =
        AdaptiveStep.placed(
            before,
            set.lower(),
            prices,
            set instanceof Budget ? set.reach() : set.gap(prices, set.lower()));
    if (!(money > 0)) {
      return;
    }
    double[] metric = new double[sizes.length];
    AdaptiveStep.weigh(before, set.lower(), prices, money, metric);
    double[] y = new double[sizes.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = gradient[i] * Math.sqrt(metric[i] / money);
    }
    double size = Vectors.norm(y);
    rootE = Vectors.norm(new double[] {Math.sqrt(KEEP) * rootE, size});
    if (size == 0) {
      return;
    }
    for (int i = 0; i < y.length; i++) {
      y[i] = before[i] + step * metric[i] * (gradient[i] / rootE);
    }
    double length = step * size / rootE;
    double[] after = before.clone();
    (set instanceof Budget ? Projection.Kind.EXACT : Projection.Kind.CUTS)
        .on(set, Double.NaN, MAX_CALLS)
        .apply(after, y, metric, 0.01 / 3 * money * length * length);
    keep(spec, sizes, before, after);
  }

  /** Keeps the step, but not the scaling that fitted the point to the round's total. */
  private void keep(Spec spec, double[] sizes, double[] before, double[] after) {
    PlanSet set = spec.set();
    double scaling = 1;
    if (spec.spendsAll()) {
      scaling = Vectors.dot(set.cost(), after) / Vectors.dot(set.cost(), sizes);
    } else if (set instanceof Budget && set.unspent(before) == 0) {
      scaling = Vectors.dot(set.cost(), before) / Vectors.dot(set.cost(), wanted(sizes));
    }
    for (int i = 0; scaling > 0 && i < after.length; i++) {
      double multiple = Math.max(LEAST, after[i] / sizes[i] / scaling);
      // A cap that holds an item back on a busy day says nothing about a quiet one.
      multiples[i] = after[i] >= set.upper()[i] ? Math.max(multiple, multiples[i]) : multiple;
    }
  }

  void transfer(Transfer io) {
    io.byItem(multiples);
    rootE = io.number(rootE);
  }
}

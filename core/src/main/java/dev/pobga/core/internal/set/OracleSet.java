package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A set for which all that a learner needs is worked out through the linear oracle. */
public abstract class OracleSet implements PlanSet {
  static final int NEAREST_CALLS = 60;

  private final double[] lower;
  private final double[] upper;
  private final double[] cost;

  // Worked out when first needed. A race only works them out twice.
  private volatile double reach = Double.NaN;
  private volatile double @Nullable [] even;

  OracleSet(double[] lower, double[] upper, double[] cost) {
    this.lower = lower;
    this.upper = upper;
    this.cost = cost;
  }

  /** The labels of the limits that a plan comes within a share of, or within less than a unit. */
  public abstract List<String> touching(double[] plan, double near, @Nullable Units units);

  /** The gain from one more unit of the total, were the slopes to hold; 0 if there is no total. */
  public double worth(double[] plan, double[] slopes) {
    return 0;
  }

  @Override
  public final double[] lower() {
    return lower;
  }

  @Override
  public final double[] upper() {
    return upper;
  }

  @Override
  public final double[] cost() {
    return cost;
  }

  @Override
  public final double reach() {
    if (Double.isNaN(reach)) {
      reach = gap(cost, lower);
    }
    return reach;
  }

  @Override
  public double total() {
    return reach() + Vectors.dot(cost, lower);
  }

  @Override
  public double unspent(double[] plan) {
    return 0;
  }

  @Override
  public final double[] even() {
    double[] known = even;
    if (known == null) {
      double each = (reach() + Vectors.dot(cost, lower)) / cost.length;
      known = new double[cost.length];
      nearest(Arrays.stream(cost).map(price -> each / price).toArray(), equalMoney(), known);
      even = known;
    }
    return known.clone();
  }

  @Override
  public void nearest(double[] point, double[] metric, double[] out) {
    if (contains(point, ROUNDING)) {
      Vectors.copy(point, out);
    } else {
      BiConsumer<double[], double[]> oracle = warmOracle();
      double[] direction = new double[out.length];
      double[] vertex = new double[out.length];
      Arrays.setAll(direction, i -> (point[i] - lower[i]) / metric[i]);
      oracle.accept(direction, out);
      ActiveSet activeSet = new ActiveSet(out, metric);
      for (int call = 0; call < NEAREST_CALLS; call++) {
        Arrays.setAll(direction, i -> (point[i] - out[i]) / metric[i]);
        oracle.accept(direction, vertex);
        activeSet.approach(point, vertex, out);
      }
    }
    clampToBounds(out);
  }

  @Override
  public final void repair(double[] plan) {
    clampToBounds(plan);
  }

  /** Where such a set must be spent exactly, that is one of its limits. */
  @Override
  public final void topUp(double[] plan) {}
}

package dev.pobga.core.internal.algorithm;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Schedule;
import dev.pobga.core.internal.state.Transfer;
import java.util.List;

/**
 * A step that needs neither the horizon nor a bound on the gradients, and has no units. It is a
 * heuristic, not the paper's. In money above the floors, with B the most that can be spent:
 *
 * <pre>
 * w = (x + 0.1 B / d)^0.75, rescaled to sum to B     each item's step follows its size
 * E = keep * E + (1 + 2 lag) * sum(w g^2) / B        late gradients overshoot, so count for more
 * y = y + step * w g / sqrt(E)
 * </pre>
 */
public final class AdaptiveStep implements StepRule {
  /** The share of an even split that an item at its floor counts as, so that it can recover. */
  private static final double LEAST_SIZE = 0.1;

  /** 3 epsilon, as a share of the step's squared length. */
  private static final double TOLERANCE = 0.01;

  /** E is taken to hold an outlier when it is this far above what ordinary gradients give. */
  private static final double OUTLIER_RATIO = 3;

  /** What a neighbour's scale keeps at each hop: a little more than its E does. */
  private static final double SCALE_KEPT = 0.9;

  private final double[] floor;
  private final double[] prices;

  /** B. */
  private final double reach;

  private final double step;
  private final double keep;
  private final double[] scaled;

  /** sqrt(E), which does not overflow where E would. */
  private double rootE;

  /** What E would be if every gradient had size 1. */
  private double unitE;

  /** The ordinary size of a gradient, here or at an agent whose E has reached this one. */
  private double scale;

  private double neighboursScale;
  private boolean outlierChecked = true;

  AdaptiveStep(PlanSet set, Schedule.Adaptive schedule) {
    floor = set.lower();
    prices = set.prices();
    reach = set instanceof Budget ? set.reach() : set.gap(prices, floor);
    this.step = schedule.step();
    this.keep = schedule.keep();
    this.scaled = new double[set.dimension()];
  }

  /** Writes w in the items' own units, where it is the projection's metric. */
  public static void weigh(
      double[] x, double[] floor, double[] prices, double reach, double[] metric) {
    // The sum has a loop of its own, so that the compiler can take several roots at once.
    for (int i = 0; i < x.length; i++) {
      double share = Math.max(0, prices[i] * (x[i] - floor[i]) / reach);
      double root = Math.sqrt(share + LEAST_SIZE / x.length);
      metric[i] = root * Math.sqrt(root);
    }
    double sum = Vectors.sum(metric);
    for (int i = 0; i < x.length; i++) {
      metric[i] *= reach / sum / (prices[i] * prices[i]);
    }
  }

  @Override
  public double step(BlockGradient block, double[] x, double[] y, double[] metric) {
    if (reach == 0) {
      return Double.NaN;
    }
    double[] charge = block.charge;
    double money = charge == null ? reach : placed(x, floor, prices, reach);
    weigh(x, floor, prices, money, metric);
    double[] gradient = block.gradient;
    double size = size(gradient, metric, money);
    // A net gradient vanishes at the best plan. Without the charge in E, the step would not.
    double counted = charge == null ? size : StrictMath.hypot(size, size(charge, metric, money));
    double lateness = 1 + 2 * block.lag;
    // An outlying first gradient cannot be clipped, as nothing came before it. It is undone here.
    scale = Math.min(Double.MAX_VALUE, Math.max(block.scale, neighboursScale));
    outlierChecked = block.outlierChecked;
    double ordinary = scale * Math.sqrt(unitE);
    if (rootE > OUTLIER_RATIO * ordinary) {
      rootE = ordinary;
    }
    rootE = StrictMath.hypot(Math.sqrt(keep) * rootE, Math.sqrt(lateness) * counted);
    unitE = keep * unitE + lateness;
    if (size == 0) {
      return Double.NaN;
    }
    for (int i = 0; i < x.length; i++) {
      y[i] += step * metric[i] * (gradient[i] / rootE);
    }
    double length = step * (size / rootE);
    return TOLERANCE / 3 * money * length * length;
  }

  /** B where a charge leaves money unspent: what the point places, or a little if that is less. */
  public static double placed(double[] x, double[] floor, double[] prices, double reach) {
    return Math.max(0.01 * reach, Vectors.dot(prices, x) - Vectors.dot(prices, floor));
  }

  private double size(double[] gradient, double[] metric, double money) {
    for (int i = 0; i < gradient.length; i++) {
      scaled[i] = gradient[i] * Math.sqrt(metric[i] / money);
    }
    return Vectors.norm(scaled);
  }

  /** An E that may hold an outlier is kept from the neighbours, who could not undo it. */
  @Override
  public double[] pace() {
    return outlierChecked ? new double[] {rootE, unitE, scale} : new double[0];
  }

  /** Agents mix E too, or each would normalise its own gradient and all would count alike. */
  @Override
  public void mix(List<Iterates> others, double[] weights) {
    double[] roots = new double[others.size() + 1];
    double own = 1;
    double mixedUnitE = 0;
    neighboursScale = 0;
    for (int k = 0; k < others.size(); k++) {
      double[] pace = others.get(k).pace();
      if (pace.length == 3) {
        own -= weights[k];
        roots[k] = Math.sqrt(weights[k]) * pace[0];
        mixedUnitE += weights[k] * pace[1];
        neighboursScale = Math.max(neighboursScale, SCALE_KEPT * pace[2]);
      }
    }
    roots[others.size()] = Math.sqrt(Math.max(0, own)) * rootE;
    rootE = Vectors.norm(roots);
    unitE = Math.max(0, own) * unitE + mixedUnitE;
  }

  @Override
  public String tag() {
    return "adaptive";
  }

  @Override
  public void transfer(Transfer io) {
    rootE = io.number(rootE);
    unitE = io.number(unitE);
    scale = io.number(scale);
    outlierChecked = io.flag(outlierChecked);
  }
}

package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.RemainingCaps;
import dev.pobga.core.internal.solver.SeparableHindsight;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One curve for each item: a sum of terms, each a height times a shape at {@code amount / scale}.
 * The first terms saturate gently, as 1 - exp(-u). The rest rise straight and then turn flat, as u
 * / (1 + u^8)^(1/8), which no mix of gentle ones can. No height is negative, so each curve rises
 * from zero and is concave. As a model it ignores the observation.
 *
 * @param terms the terms in each curve
 * @param gentle how many of them are gentle
 * @param scales their scales, item after item
 * @param heights their heights, likewise
 */
public record Curves(int terms, int gentle, double[] scales, double[] heights)
    implements Separable {
  private static final double FAR = 10;

  /** Sharp terms turn at these multiples of the usual amount, and evenly between. */
  private static final double FIRST_TURN = 0.35;

  private static final double LAST_TURN = 4;

  /** The best plan is built from this many parts of the budget for each item. */
  private static final int GRAINS = 2000;

  /**
   * Flat curves, whose gentle scales run from a small part of an even share of the set to beyond
   * the most that the item can get.
   *
   * @param smallest that part
   */
  static Curves spanning(PlanSet set, int terms, int gentle, double smallest) {
    double[] scales = new double[terms * set.dimension()];
    for (int i = 0; i < set.dimension(); i++) {
      double share = usualAmount(set, i);
      spread(scales, i * terms, gentle, smallest * share, 2 * Math.max(set.upper()[i], share));
      spread(scales, i * terms + gentle, terms - gentle, FIRST_TURN * share, LAST_TURN * share);
    }
    return new Curves(terms, gentle, scales, new double[scales.length]);
  }

  private static void spread(double[] scales, int at, int count, double first, double last) {
    for (int k = 0; k < count; k++) {
      scales[at + k] = first * StrictMath.pow(last / first, k / (count - 1.0));
    }
  }

  /** An even share of the total, or the item's cap if that is less; never zero. */
  static double usualAmount(PlanSet set, int item) {
    double share = set.total() / set.dimension() / set.cost()[item];
    double upper = set.upper()[item];
    return upper > 0 ? Math.min(share, upper) : share > 0 ? share : 1;
  }

  public Curves copy() {
    return new Curves(terms, gentle, scales.clone(), heights.clone());
  }

  /** Takes the other curves' scales for an item if its own are far from them; true if it did. */
  boolean adoptScalesIfFar(Curves other, int item) {
    double ratio = scales[item * terms] / other.scales[item * terms];
    if (ratio < FAR && ratio > 1 / FAR) {
      return false;
    }
    System.arraycopy(other.scales, item * terms, scales, item * terms, terms);
    return true;
  }

  /** Writes each term's share of its height at the amount, from {@code out[at]} on. */
  void features(int item, double amount, double[] out, int at) {
    for (int k = 0; k < terms; k++) {
      out[at + k] = shape(k, amount / scales[item * terms + k]);
    }
  }

  private double shape(int term, double u) {
    return term < gentle
        ? -StrictMath.expm1(-u)
        : u > 1e3 ? 1 : u / Math.sqrt(Math.sqrt(Math.sqrt(onePlusEighth(u))));
  }

  private double shapeSlope(int term, double u) {
    if (term < gentle) {
      return StrictMath.exp(-u);
    }
    double power = onePlusEighth(u);
    return 1 / (power * Math.sqrt(Math.sqrt(Math.sqrt(power))));
  }

  private static double onePlusEighth(double u) {
    double fourth = u * u * (u * u);
    return 1 + fourth * fourth;
  }

  public double at(int item, double amount) {
    double sum = 0;
    for (int k = 0, at = item * terms; k < terms; k++, at++) {
      sum += heights[at] == 0 ? 0 : heights[at] * shape(k, amount / scales[at]);
    }
    return sum;
  }

  public double slope(int item, double amount) {
    double sum = 0;
    for (int k = 0, at = item * terms; k < terms; k++, at++) {
      sum += heights[at] == 0 ? 0 : heights[at] * shapeSlope(k, amount / scales[at]) / scales[at];
    }
    return sum;
  }

  @Override
  public double earned(int item, double amount, double observed) {
    return at(item, amount);
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    Arrays.setAll(out, i -> slope(i, plan[i]));
  }

  @Override
  public boolean hasBoundedGradient() {
    return true;
  }

  @Override
  public Range observed() {
    return Range.ANY;
  }

  /** The best plan in any set, where some items keep their even share if the set can hold them. */
  double[] best(PlanSet set, IntPredicate pinned) {
    if (set instanceof Budget budget) {
      return best(budget.pinning(pinned, set.even()));
    }
    SeparableHindsight round = hindsight();
    round.add(new double[set.dimension()]);
    return round.goodPlan(
        set instanceof Polyhedron polyhedron ? polyhedron.pinning(pinned, set.even()) : set);
  }

  /** The best plan on these curves: each grain of the budget goes where it earns most. */
  public double[] best(Budget set) {
    double[] cost = set.cost();
    double grain = set.reach() / GRAINS / cost.length;
    double[] plan = new double[cost.length];
    RemainingCaps remaining = set.remainingCaps(plan);
    Ranking ranking = new Ranking(cost.length);
    IntStream.range(0, cost.length).forEach(i -> ranking.add(i, slope(i, plan[i]) / cost[i]));
    while (!ranking.isEmpty() && !remaining.isEmpty()) {
      int i = ranking.take();
      double more = plan[i] + grain / cost[i];
      if (more > plan[i] && slope(i, plan[i]) > 0 && remaining.raise(i, more)) {
        ranking.add(i, slope(i, plan[i]) / cost[i]);
      }
    }
    set.repair(plan);
    return plan;
  }

  @Override
  public SeparableHindsight hindsight() {
    return new SeparableHindsight() {
      private double rounds;

      @Override
      public void add(double[] observation) {
        rounds++;
      }

      @Override
      public double earned(int item, double amount) {
        return rounds * at(item, amount);
      }

      @Override
      public double[] best(Budget set) {
        return Curves.this.best(set);
      }

      @Override
      public double gap(Budget set, double[] best) {
        return rounds * tangentGap(set, best, best);
      }
    };
  }
}

package dev.pobga.core.internal.curve;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Pieces;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.PriceSearch;
import dev.pobga.core.internal.solver.StoredRounds;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The best plan in a set, for a given price on the money that is spent. */
final class PricedPlans {
  private static final int HALVINGS = 44;

  /**
   * An item that gets nothing teaches nothing, so it is used if it pays at this many standard
   * deviations above its mean.
   */
  private static final double HOPE = 0.6;

  // A polyhedron's straight pieces end at these multiples of the usual amount, and then of the
  // first answer.
  private static final double[] COARSE = {0.1, 0.25, 0.5, 0.75, 1, 1.4, 2, 3, 6};
  private static final double[] FINE = {0.4, 0.7, 0.82, 0.92, 1, 1.08, 1.2, 1.4, 2.5};

  private final RoundCurves curves;
  private final PlanSet set;
  private final double[] least;

  /**
   * {@code least} is {@code min_if_used}. Below it, a curve is replaced by the straight line from
   * 0.
   */
  PricedPlans(RoundCurves curves, PlanSet set, double[] least) {
    this.curves = curves;
    this.set = set;
    this.least = least;
  }

  /** Whether a plan costs so little that a search can ask for many. */
  boolean isQuick() {
    return set instanceof Budget;
  }

  double[] at(double price) {
    if (set instanceof Budget budget) {
      return onBudget(budget, price);
    }
    if (set instanceof Polyhedron polyhedron) {
      double[] usual = IntStream.range(0, least.length).mapToDouble(curves::usualSpend).toArray();
      double[] rough = polyhedron.maximise(pieces(usual, COARSE, price));
      Arrays.setAll(usual, i -> rough[i] > 0 ? rough[i] : COARSE[0] * usual[i]);
      return polyhedron.maximise(pieces(usual, FINE, price));
    }
    return throughOracle(price);
  }

  /** What an item gains from its least budget. */
  double firstGain(int item, double price) {
    return curves.net(item, least[item], price) + HOPE * curves.doubt(item, least[item]);
  }

  private double[] onBudget(Budget budget, double price) {
    double[] firstReturns = new double[least.length];
    double highest = 0;
    for (int i = 0; i < least.length; i++) {
      firstReturns[i] =
          least[i] == 0 || set.lower()[i] > 0
              ? Double.POSITIVE_INFINITY
              : least[i] > set.upper()[i]
                  ? Double.NEGATIVE_INFINITY
                  : firstGain(i, price) / (least[i] * set.cost()[i]);
      highest =
          Math.max(highest, curves.marginal(i, 0) * curves.delivery(i).rate() / set.cost()[i]);
    }
    return PriceSearch.best(
        budget,
        (i, onBudget) ->
            onBudget < firstReturns[i]
                ? Math.max(least[i], curves.budgetAt(i, price, onBudget))
                : 0,
        2 * highest,
        HALVINGS);
  }

  private Pieces pieces(double[] middles, double[] multiples, double price) {
    Pieces pieces = new Pieces(new double[least.length][], new double[least.length][]);
    for (int i = 0; i < least.length; i++) {
      double[] lengths = new double[multiples.length + 1];
      double[] slopes = new double[lengths.length];
      double from = set.lower()[i];
      int kept = 0;
      for (int k = 0; k < lengths.length; k++) {
        double to =
            Math.min(
                set.upper()[i],
                k == multiples.length
                    ? Double.POSITIVE_INFINITY
                    : Math.max(least[i], multiples[k] * middles[i]));
        if (to > from) {
          double slope = (curves.net(i, to, price) - curves.net(i, from, price)) / (to - from);
          lengths[kept] = to - from;
          slopes[kept] = kept == 0 ? slope : Math.min(slope, slopes[kept - 1]);
          kept++;
          from = to;
        }
      }
      pieces.lengths()[i] = Arrays.copyOf(lengths, kept);
      pieces.slopes()[i] = Arrays.copyOf(slopes, kept);
    }
    return pieces;
  }

  private double[] throughOracle(double price) {
    StoredRounds rounds =
        new StoredRounds(
            new RewardModel() {
              @Override
              public double reward(double[] plan, double[] observation) {
                return curves.earned(plan) - price * curves.spend(plan);
              }

              @Override
              public void gradient(double[] plan, double[] observation, double[] out) {
                Arrays.setAll(
                    out,
                    i ->
                        plan[i] >= curves.usefulBudget(i)
                            ? 0
                            : curves.delivery(i).rate()
                                * (curves.marginal(i, plan[i]) - price * set.cost()[i]));
              }

              @Override
              public boolean isConcave() {
                return true;
              }
            });
    rounds.add(new double[least.length]);
    return rounds.goodPlan(set);
  }
}

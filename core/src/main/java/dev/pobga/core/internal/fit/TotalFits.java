package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * Fits curves to totals. Once these are known to have rare large ones, whose noise would hide all
 * that the others show, the curves are a sum: the fit to the ordinary totals, and the fit to what
 * the large ones add, times how often they come.
 */
final class TotalFits implements Fit {
  private static final double PRIOR_WEIGHT = 0.5;

  /** There are few large totals, and each shows much. */
  private static final double PRIOR_WEIGHT_OF_LARGE = 0.02;

  /** A large total is at least this many times what was expected. */
  private static final double LARGE = 1.5;

  /** The ordinary fit needs this many totals before it can say what to expect. */
  private static final int LEAST_EVENTS = 5;

  /** Until it has this many large totals, the fit cannot say which item earns them. */
  private static final int ENOUGH_LARGE = 30;

  /**
   * Meanwhile the even split gets this many times their share of all that is earned, up to a limit.
   */
  private static final double SPREAD_GAIN = 8;

  private static final double MAX_SPREAD = 0.6;

  private final PlanSet set;
  private final JointFit ordinary;
  private final RareOutcomes rare = new RareOutcomes(1);
  private final Curves sum;

  /** The fit to what large totals add, which is null while they are not known to recur. */
  private @Nullable JointFit large;

  /** The totals that there have been for each of them. */
  private double meanGap;

  TotalFits(PlanSet set, double keep) {
    this.set = set;
    ordinary = new JointFit(set, keep, PRIOR_WEIGHT);
    sum =
        new Curves(
            ordinary.curves().terms(),
            ordinary.curves().gentle(),
            ordinary.curves().scales(),
            ordinary.curves().heights().clone());
  }

  @Override
  public Curves curves() {
    return large == null ? ordinary.curves() : sum;
  }

  @Override
  public void takeRare(Sample sample, double wild) {
    double total = sample.total;
    if (Double.isNaN(total)) {
      return;
    }
    double excess = excess(sample, wild);
    double gap = rare.since(0) + 1;
    rare.add(0, excess, excess > 0);
    if (!rare.has(0)) {
      large = null;
    } else if (excess > 0) {
      if (large == null) {
        // The first large total went into the ordinary fit, and has bent it.
        double mean = ordinary.meanTotal();
        ordinary.forget();
        ordinary.add(sample.spent, mean);
        large = newLargeFit();
      }
      large.add(sample.spent, excess);
      meanGap += (gap - meanGap) * Math.max(1 - RareOutcomes.KEEP, 1.0 / large.events());
      sample.total = Double.NaN;
    }
  }

  /** What a large total has beyond an ordinary one, or 0 if it is not large. */
  private double excess(Sample sample, double wild) {
    boolean isInformed = ordinary.events() >= LEAST_EVENTS;
    if (large == null && !(isInformed && sample.total < wild)) {
      return 0;
    }
    double expected = isInformed ? ordinary.expected(sample.spent) : ordinary.meanTotal();
    double excess = sample.total - expected;
    if (excess <= RareOutcomes.DEVIATIONS * ordinary.noise() || sample.total <= LARGE * expected) {
      return 0;
    }
    return large == null ? excess : Math.min(excess, rare.limit(0));
  }

  private JointFit newLargeFit() {
    JointFit fit = new JointFit(set, RareOutcomes.KEEP, PRIOR_WEIGHT_OF_LARGE);
    // Heights can be added only where the scales are the same, and a revision may have kept old
    // ones.
    Vectors.copy(sum.scales(), fit.curves().scales());
    return fit;
  }

  @Override
  public double spread() {
    if (large == null || large.events() >= ENOUGH_LARGE) {
      return 0;
    }
    double added = rare.largest(0) / meanGap;
    return Math.min(MAX_SPREAD, SPREAD_GAIN * added / (added + Math.abs(ordinary.meanTotal())));
  }

  @Override
  public void add(Sample sample) {
    if (!Double.isNaN(sample.total)) {
      ordinary.add(sample.spent, sample.total);
    }
  }

  @Override
  public void solve() {
    ordinary.solve();
    if (large != null) {
      large.solve();
      Vectors.copy(ordinary.curves().heights(), sum.heights());
      Vectors.addScaled(sum.heights(), 1 / meanGap, large.curves().heights());
    }
  }

  @Override
  public boolean knows(int item) {
    return ordinary.events() > 0;
  }

  @Override
  public double baseline() {
    return ordinary.baseline() + (large == null ? 0 : large.baseline() / meanGap);
  }

  @Override
  public void forgetAbove(double size) {
    ordinary.forgetAbove(size);
  }

  @Override
  public void respan() {
    ordinary.respan();
    if (ordinary.events() == 0) {
      clearRare();
    }
  }

  @Override
  public void transfer(Transfer io) {
    ordinary.transfer(io);
  }

  @Override
  public boolean hasRare() {
    return rare.isInUse();
  }

  @Override
  public void transferRare(Transfer io) {
    io.numbers(rare.rows);
    if (!rare.has(0)) {
      large = null;
      return;
    }
    large = large == null ? newLargeFit() : large;
    large.transfer(io);
    io.byItem(sum.heights());
    meanGap = io.number(meanGap);
  }

  @Override
  public void clearRare() {
    rare.clear(0);
    large = null;
  }
}

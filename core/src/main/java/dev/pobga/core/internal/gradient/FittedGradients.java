package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Feedback that holds only outcomes. The gradient is the slope of curves fitted to them. */
final class FittedGradients implements GradientEstimator {
  /** Outcomes are squared and summed, which must not overflow. */
  private static final double HUGE = 1e100;

  /** A curve is steepest near zero, where it is least known; a step takes this many mean slopes. */
  private static final double STEEPEST = 5;

  /** Stored outcomes this far above the ordinary size came before there was one to clip them to. */
  private static final double OUTLIER_RATIO = 1000;

  /** Jitter fades from this as the fourth root of the blocks, but never away, as worths drift. */
  private static final double FIRST_JITTER = 0.3;

  /** An outcome this far above the ordinary size is a mistake, even if it comes twice. */
  private static final double WILD_RATIO = 1e5;

  private static final Exploration LEAST_FOR_REWARDS = new Exploration(0.08, 0.01);
  private static final Exploration LEAST_FOR_TOTALS = new Exploration(0.17, 0.03);

  private final String tag;
  private final PlanSet set;
  private final boolean totals;
  private final @Nullable SeededRandom boosting;
  private final Fit fit;
  private final Clipper clipper;
  private final Ceilings ceilings;
  private final double[] outcomes;
  private int events;
  private long blocks;

  FittedGradients(Spec spec, String key) {
    tag = spec.feedback().key();
    set = spec.set();
    totals = spec.feedback().isOneNumber();
    boosting =
        spec.algorithm().boost() ? new SeededRandom(spec.algorithm().seed(), key, "z") : null;
    fit = Fit.of(spec);
    outcomes = new double[set.dimension()];
    ceilings = new Ceilings(outcomes.length);
    clipper = new Clipper(Vectors.filled(outcomes.length, 1));
  }

  @Override
  public double observe(Sample sample, double[] x) {
    double earned = readOutcomes(sample);
    ceilings.add(sample);
    fit.takeRare(sample, wild(sample));
    readOutcomes(sample);
    clipper.clipEvent(outcomes);
    double[] values = sample.values();
    sample.total = Double.isNaN(sample.total) ? Double.NaN : Vectors.sum(outcomes);
    for (int i = 0; i < outcomes.length; i++) {
      values[i] = Double.isNaN(values[i]) ? Double.NaN : outcomes[i];
    }
    fit.add(sample);
    if (clipper.holdsFirstGradients()) {
      fit.forgetAbove(OUTLIER_RATIO * outcomes.length * clipper.scale());
    }
    events++;
    return earned;
  }

  /** The size of a mistake, or a lesser one that the sample's outcomes are also below. */
  private double wild(Sample sample) {
    double least = Math.min(HUGE, WILD_RATIO * clipper.leastScale());
    if (least > 0 && (totals ? sample.total : Vectors.maxAbs(outcomes)) < least) {
      return least;
    }
    double scale = clipper.scale();
    return scale > 0 ? Math.min(HUGE, WILD_RATIO * scale) : HUGE;
  }

  /** Fills {@link #outcomes} from the sample, and returns their sum. */
  private double readOutcomes(Sample sample) {
    double[] values = sample.values();
    // A total is spread over the items, so that the clipper's state can follow a change of them.
    for (int i = 0; i < outcomes.length; i++) {
      double outcome = totals ? sample.total / outcomes.length : values[i];
      outcomes[i] = Double.isNaN(outcome) ? 0 : Vectors.clamp(outcome, -HUGE, HUGE);
    }
    return Vectors.sum(outcomes);
  }

  private double slope(int item, double amount) {
    return fit.knows(item)
        ? fit.curves().slope(item, ceilings.spendable(item, amount))
        : Double.NaN;
  }

  @Override
  public BlockGradient close(double[] x) {
    BlockGradient out = new BlockGradient(x.length);
    fit.solve();
    ceilings.close();
    double[] point = x.clone();
    if (boosting != null) {
      Boosting.shrink(set.lower(), x, Boosting.z(boosting.uniform(blocks)), point);
    }
    double[] gradient = out.gradient;
    Arrays.setAll(gradient, i -> slope(i, point[i]));
    double usual = Unreported.fill(set, x, gradient);
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] =
          usual > 0 ? Math.min(gradient[i], STEEPEST * usual * set.cost()[i]) : gradient[i];
      point[i] = gradient[i] / set.cost()[i];
      gradient[i] *= ceilings.factor(i, x[i]);
    }
    out.events = events;
    out.scale = Vectors.norm(point);
    out.outlierChecked = clipper.isOutlierChecked();
    blocks += events > 0 ? 1 : 0;
    events = 0;
    return out;
  }

  @Override
  public double[] marginal(double[] plan) {
    double[] slopes = new double[plan.length];
    Arrays.setAll(slopes, i -> slope(i, plan[i]));
    Unreported.fill(set, plan, slopes);
    Arrays.setAll(slopes, i -> slopes[i] * Math.max(0, ceilings.factor(i, plan[i])));
    return slopes;
  }

  @Override
  public Exploration exploration() {
    Exploration least = totals ? LEAST_FOR_TOTALS : LEAST_FOR_REWARDS;
    double fading = FIRST_JITTER / Math.sqrt(Math.sqrt(1.0 + blocks));
    return new Exploration(
        Math.max(least.jitter(), fading), Math.max(least.spread(), fit.spread()));
  }

  @Override
  public Fit fit() {
    return fit;
  }

  @Override
  public void revised(IntPredicate stays) {
    fit.respan();
  }

  @Override
  public long clipped() {
    return clipper.clipped();
  }

  @Override
  public void transfer(Transfer outer) {
    outer.section(
        tag,
        io -> {
          events = io.count(events);
          blocks = io.whole(blocks);
          clipper.transfer(io);
          fit.transfer(io);
          if (io.continues(fit.hasRare() || ceilings.isInUse())) {
            fit.transferRare(io);
            ceilings.transfer(io);
          } else {
            // A calendar loads an earlier state into an estimator that has run on since.
            fit.clearRare();
            ceilings.clear();
          }
        });
  }
}

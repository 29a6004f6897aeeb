package dev.pobga.core.internal.gradient;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.Schedule;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Feedback in which every event gives a gradient: sent as such, or through the model. An item that
 * an event says nothing about is left out of that item's mean.
 */
final class EventGradients implements GradientEstimator {
  /** The marginal return is a mean over past blocks with a half-life of about ten. */
  private static final double MARGINAL_KEEP = 0.93;

  /** An item with no stock at all gives no evidence, so under censoring each gets a little. */
  private static final Exploration SOME_FOR_EACH = new Exploration(0, 0.001);

  /** Stock this near to x, as when a report is late, stands for x. */
  private static final double NEARLY = 0.9;

  private final String tag;
  private final PlanSet set;
  private final @Nullable Model model;
  private final boolean censored;
  private final @Nullable SeededRandom boosting;
  private final double boostStrength;
  private final @Nullable Clipper clipper;
  private final @Nullable UnitSales unitSales;
  private final @Nullable StockTrials trials;
  private final double[] charge;

  /** Whether the marginal return needs a gradient of its own, at the plan that was in force. */
  private final boolean explainsApart;

  /** Whether an event's absent items can be passed over, because they add nothing to any sum. */
  private final boolean sparse;

  private final double[] gradient;
  private final double[] point;
  private final double[] sum;

  /** The sum of the gradients behind the marginal return, which may be {@link #sum} itself. */
  private final double[] plainSum;

  /** For each item, the block's events that said nothing about it. */
  private final double[] missed;

  private final double[] marginal;
  private final double[] marginalWeight;

  /** The model at the open block's plan and point, once an event has needed it. */
  private Separable.@Nullable Local local;

  private double @Nullable [] localPlan;
  private int events;
  private long lagSum;

  EventGradients(Spec spec, String key) {
    Algorithm algorithm = spec.algorithm();
    int items = spec.items().size();
    set = spec.set();
    model = spec.feedback().usesModel() ? spec.model() : null;
    censored = spec.censored();
    boostStrength = algorithm.boostStrength();
    boosting =
        model != null && algorithm.boost() ? new SeededRandom(algorithm.seed(), key, "z") : null;
    boolean clips =
        algorithm.schedule() instanceof Schedule.Adaptive
            && (model == null || !model.hasBoundedGradient());
    clipper = clips ? new Clipper(set.prices()) : null;
    Units units = spec.units();
    unitSales = censored && units != null ? new UnitSales(units, items) : null;
    trials = unitSales == null || units == null ? null : new StockTrials(units, unitSales, items);
    charge = trials == null ? new double[0] : spec.charge();
    boolean held = spec.guard().shadow() || Double.isFinite(spec.guard().maxChange());
    explainsApart = boosting != null || (model != null && !censored && held);
    sparse =
        !censored
            && !explainsApart
            && (model == null
                || (model instanceof Separable separable
                    && separable.at(set.lower(), set.lower()) != null));
    tag = spec.feedback().key();
    gradient = new double[items];
    point = new double[boosting == null ? 0 : items];
    sum = new double[items];
    plainSum = explainsApart ? new double[items] : sum;
    missed = new double[items];
    marginal = new double[items];
    marginalWeight = new double[items];
  }

  @Override
  public double observe(Sample sample, double[] x) {
    if (!takesEntries(sample)) {
      return observeAll(sample, x);
    }
    // A pause changes the plan in the middle of a block.
    if ((local == null || localPlan != sample.spent) && model instanceof Separable separable) {
      localPlan = sample.spent;
      local = requireNonNull(separable.at(sample.spent, x));
    }
    return observeEntries(sample.items(), sample.entries(), sample.count());
  }

  private double observeAll(Sample sample, double[] x) {
    double[] values = sample.values();
    double earned = model instanceof Separable ? 0 : Double.NaN;
    for (int i = 0; i < values.length; i++) {
      if (model instanceof Separable separable && !Double.isNaN(values[i])) {
        earned += separable.earned(i, sample.spent[i], values[i]);
      }
      if (unitSales != null && !Double.isNaN(values[i])) {
        unitSales.add(i, values[i], sample.spent[i]);
      }
      if (trials != null) {
        trials.add(i, values[i], sample.spent[i]);
      }
      if (censored) {
        values[i] = demandBehind(values[i], sample.spent[i], x[i]);
      }
      if (Double.isNaN(values[i])) {
        values[i] = 0;
        missed[i]++;
      }
    }
    if (model == null) {
      Vectors.copy(values, gradient);
      // An observation holds for any plan, so only a gradient goes stale.
      lagSum += sample.lag;
    } else {
      if (explainsApart) {
        model.gradient(censored ? x : sample.spent, values, gradient);
        Vectors.addScaled(plainSum, 1, gradient);
      }
      if (boosting != null) {
        double z = Boosting.z(boosting.uniform(sample.round));
        Boosting.shrink(set.lower(), x, z + (1 - boostStrength) * (1 - z), point);
      }
      model.gradient(boosting == null ? x : point, values, gradient);
    }
    if (clipper != null) {
      clipper.clipEvent(gradient);
    }
    Vectors.addScaled(sum, 1, gradient);
    events++;
    return model == null || model instanceof Separable
        ? earned
        : model.reward(sample.spent, values);
  }

  @Override
  public boolean takesEntries(Sample sample) {
    return sparse && sample.answersPlanInForce && sample.isBorrowed();
  }

  /** Gives what {@link #observeAll} would, bit for bit, at a cost that follows the entries. */
  @Override
  public double observeEntries(int[] items, double[] values, int count) {
    events++;
    Separable.Local at = local;
    if (at == null) {
      System.arraycopy(values, 0, gradient, 0, count);
      addClipped(items, count);
      return Double.NaN;
    }
    double earned = 0;
    if (clipper == null) {
      for (int k = 0; k < count; k++) {
        earned += at.earned(items[k], values[k]);
        sum[items[k]] += at.slope(items[k], values[k]);
      }
      return earned;
    }
    for (int k = 0; k < count; k++) {
      earned += at.earned(items[k], values[k]);
      gradient[k] = at.slope(items[k], values[k]);
    }
    addClipped(items, count);
    return earned;
  }

  @Override
  public double[] entrySums() {
    return sum;
  }

  /** Adds the gradient whose entries for these items are at the front of {@link #gradient}. */
  private void addClipped(int[] items, int count) {
    if (clipper != null) {
      clipper.clipEvent(gradient, items, count);
    }
    for (int k = 0; k < count; k++) {
      sum[items[k]] += gradient[k];
    }
  }

  /**
   * Demand as far as the slope at x needs it. Sales below the stock are the demand. A sell-out
   * shows demand beyond x only if the stock was about x or more, and otherwise shows nothing.
   */
  private static double demandBehind(double sales, double stock, double x) {
    if (!(sales >= stock * (1 - 1e-6))) {
      return sales;
    }
    return sales > 0 && sales >= NEARLY * x ? Double.POSITIVE_INFINITY : Double.NaN;
  }

  @Override
  public BlockGradient close(double[] x) {
    BlockGradient out = new BlockGradient(x.length);
    for (int i = 0; i < sum.length; i++) {
      double reports = events - missed[i];
      double before = marginalWeight[i] > 0 ? marginal[i] : Double.NaN;
      out.gradient[i] = reports > 0 ? sum[i] / reports : before;
      gradient[i] = reports > 0 ? plainSum[i] / reports : 0;
    }
    if (unitSales != null) {
      unitSales.fade();
      overrideWithUnitSales(x, out.gradient);
    }
    Unreported.fill(set, x, out.gradient);
    if (trials != null && model instanceof Demand demand) {
      trials.close(x, couldPay(demand, x, out.gradient));
    }
    out.events = events;
    out.lag = (double) lagSum / Math.max(1, events);
    if (clipper != null) {
      clipper.clipMean(out.gradient);
      clipper.clipMean(gradient);
      if (clipper.clipMean(marginal)) {
        Arrays.fill(marginal, 0);
        Arrays.fill(marginalWeight, 0);
      }
      out.scale = clipper.scale();
      out.outlierChecked = clipper.isOutlierChecked();
    }
    for (int i = 0; i < sum.length; i++) {
      if (missed[i] < events) {
        marginalWeight[i] = MARGINAL_KEEP * marginalWeight[i] + 1;
        marginal[i] += (gradient[i] - marginal[i]) / marginalWeight[i];
      }
    }
    Arrays.fill(sum, 0);
    Arrays.fill(plainSum, 0);
    Arrays.fill(missed, 0);
    events = 0;
    lagSum = 0;
    local = null;
    return out;
  }

  /**
   * Whether a unit that was sure to sell would earn about as much as the least that one does now.
   */
  private IntPredicate couldPay(Demand demand, double[] x, double[] slopes) {
    double least =
        IntStream.range(0, x.length)
            .filter(i -> x[i] > set.lower()[i])
            .mapToDouble(i -> (slopes[i] - charge[i]) / set.cost()[i])
            .min()
            .orElse(0);
    return i ->
        set.upper()[i] > 0
            && (demand.value()[i] - charge[i]) / set.cost()[i] > NEARLY * Math.max(0, least);
  }

  private void overrideWithUnitSales(double[] amounts, double[] slopes) {
    for (int i = 0; unitSales != null && model instanceof Demand demand && i < slopes.length; i++) {
      double chance = unitSales.chanceAbove(i, amounts[i]);
      slopes[i] = Double.isNaN(chance) ? slopes[i] : chance * demand.value()[i];
    }
  }

  @Override
  public double[] marginal(double[] plan) {
    double[] slopes = new double[plan.length];
    Arrays.setAll(slopes, i -> marginalWeight[i] > 0 ? marginal[i] : Double.NaN);
    overrideWithUnitSales(plan, slopes);
    Unreported.fill(set, plan, slopes);
    return slopes;
  }

  @Override
  public Exploration exploration() {
    Exploration usual = censored ? SOME_FOR_EACH : Exploration.NONE;
    return trials == null
        ? usual
        : new Exploration(usual.jitter(), usual.spread(), null, trials.chosen());
  }

  @Override
  public void revised(IntPredicate stays) {
    for (int i = 0; i < missed.length; i++) {
      missed[i] = stays.test(i) ? missed[i] : events;
    }
  }

  @Override
  public long clipped() {
    return clipper == null ? 0 : clipper.clipped();
  }

  @Override
  public void transferEntries(Transfer io) {
    io.byItem(sum);
    events = io.count(events);
    if (clipper != null) {
      clipper.transfer(io);
    }
  }

  @Override
  public void transfer(Transfer outer) {
    outer.section(
        tag,
        io -> {
          io.byItem(sum);
          io.byItem(missed);
          io.byItem(marginal);
          io.byItem(marginalWeight);
          events = io.count(events);
          lagSum = io.whole(lagSum);
          io.optional(explainsApart ? "apart" : null, same -> same.byItem(plainSum));
          io.optional(
              clipper == null ? null : "clip", same -> requireNonNull(clipper).transfer(same));
          io.optional(
              unitSales == null ? null : unitSales.tag(),
              same -> {
                requireNonNull(unitSales).transfer(same);
                requireNonNull(trials).transfer(same);
              });
        });
  }
}

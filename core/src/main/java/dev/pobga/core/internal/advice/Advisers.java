package dev.pobga.core.internal.advice;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.forecast.Distribution;
import dev.pobga.core.internal.forecast.Forecast;
import dev.pobga.core.internal.forecast.Forecaster;
import dev.pobga.core.internal.gradient.Unreported;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Quadratic;
import dev.pobga.core.internal.model.Saturation;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a round's plan as a {@link Blend} of six: POBGA's, which knows no forecast and so is the
 * floor when forecasts fail; two of a {@link MovingPoint}; the best for the {@link RecentRounds};
 * and the best for the forecast's distribution, with and without whole counts. None of this is in
 * the paper. Advising changes nothing, and learning writes its changes straight to the pages.
 */
public final class Advisers {
  private static final long PAGE = SeededRandom.hash("advisers");
  private static final int COUNT = 6;
  private static final int SCENARIOS = 16;

  private final ItemPages pages;
  private final Forecaster forecaster;
  private final List<MovingPoint> moving;
  private final RecentRounds recent;
  private final Blend blend = new Blend(COUNT);
  private long rounds;

  /**
   * Goes on from whatever the pages hold.
   *
   * @param featureNames gives the names of the features so far, in the order of their values
   */
  public Advisers(Spec spec, ItemPages pages, Supplier<List<String>> featureNames) {
    this.pages = pages;
    int items = spec.items().size();
    forecaster = new Forecaster(spec, pages, featureNames);
    double lateness = Math.sqrt(1 + 2.0 * spec.lead());
    moving =
        List.of(new MovingPoint(items, 0.5 / lateness), new MovingPoint(items, 0.125 / lateness));
    recent = new RecentRounds(items, pages);
    pages.read(PAGE, this::transfer);
  }

  /**
   * Plans a round.
   *
   * @param spec the spec under the round's limits
   * @param features each feature's values by item, with NaN where none was given
   * @param pobga POBGA's plan under those limits
   */
  public Advice advise(long round, Spec spec, List<double[]> features, double[] pobga) {
    Forecast forecast = forecaster.predict(round, features);
    if (!forecast.isInformed()) {
      return new Advice(forecast, new double[0][], firstPlan(spec, forecast, pobga));
    }
    double[] sizes = sizes(spec, forecast);
    double[] smooth = best(spec, forecast, new Distribution(forecast, false));
    Distribution counts = spec.model() instanceof Demand ? new Distribution(forecast, true) : null;
    double[][] plans = {
      pobga,
      moving.get(0).plan(spec, sizes),
      moving.get(1).plan(spec, sizes),
      recent.plan(spec, withinRange(spec, forecast.mean())),
      smooth,
      counts != null && counts.hasCounts() ? best(spec, forecast, counts) : smooth
    };
    double[] mixed = blend.of(plans);
    spec.set().repair(mixed);
    return new Advice(forecast, plans, mixed);
  }

  /**
   * With no round of its own, a learner cannot tell whether it is like its siblings. So it goes
   * halfway from POBGA's plan to their proportions.
   */
  private double[] firstPlan(Spec spec, Forecast forecast, double[] pobga) {
    double[] plan = forecaster.proportions(forecast);
    if (plan == null
        || !(spec.model() instanceof Demand)
        || requireNonNull(spec.forecast()).hasStart()) {
      return pobga;
    }
    PlanSet set = spec.set();
    Vectors.scale(plan, Vectors.sum(pobga) / Vectors.sum(plan));
    plan = set.scaleInto(plan, spec.spendsAll());
    Vectors.moveToward(plan, 0.5, pobga);
    set.repair(plan);
    return plan;
  }

  /** What a moving point is a multiple of. Only demand is in the plan's own units. */
  private static double[] sizes(Spec spec, Forecast forecast) {
    double[] sizes = forecast.mean().clone();
    Vectors.addScaled(sizes, 1, forecast.small());
    double[] cost = spec.set().cost();
    if (!(spec.model() instanceof Demand) && spec.set().total() > 0) {
      Vectors.scale(sizes, spec.set().total() / Vectors.dot(cost, sizes));
    }
    return sizes;
  }

  private static double[] best(Spec spec, Forecast forecast, Distribution distribution) {
    return BestPlan.forQuantiles(
        spec, distribution::quantile, () -> scenarios(spec, forecast, distribution));
  }

  /** Rounds in which each item meets each of its quantiles once, and items vary apart. */
  private static List<double[]> scenarios(Spec spec, Forecast forecast, Distribution distribution) {
    if (spec.model() instanceof Saturation || spec.model() instanceof Quadratic) {
      // These rewards are linear in the observation, so its mean stands for them all.
      return List.of(forecast.mean());
    }
    List<double[]> scenarios = new ArrayList<>();
    for (int k = 0; k < SCENARIOS; k++) {
      double[] scenario = new double[spec.items().size()];
      for (int i = 0; i < scenario.length; i++) {
        int level = (k * (2 * i + 1) + i / 8 + 5 * i) % SCENARIOS;
        scenario[i] = distribution.quantile(i, (level + 0.5) / SCENARIOS);
      }
      scenarios.add(withinRange(spec, scenario));
    }
    return scenarios;
  }

  private static double[] withinRange(Spec spec, double[] observation) {
    double most = requireNonNull(spec.model()).observed().most();
    return most == Double.POSITIVE_INFINITY
        ? observation
        : Arrays.stream(observation).map(value -> Math.min(value, most)).toArray();
  }

  /** The expected reward from one more unit of each item, before any {@code min_return}. */
  public static double[] marginal(Spec spec, Forecast forecast, double[] plan) {
    Model model = requireNonNull(spec.model());
    Distribution distribution = new Distribution(forecast, model instanceof Demand);
    double[] slopes = new double[plan.length];
    if (model instanceof Demand demand) {
      Arrays.setAll(slopes, i -> demand.value()[i] * distribution.chanceAbove(i, plan[i]));
    } else {
      List<double[]> scenarios = scenarios(spec, forecast, distribution);
      double[] one = new double[plan.length];
      for (double[] scenario : scenarios) {
        model.gradient(plan, scenario, one);
        Vectors.addScaled(slopes, 1.0 / scenarios.size(), one);
      }
    }
    if (spec.objective() != null) {
      Vectors.addScaled(slopes, -1, spec.objective().leftoverCost());
    }
    return slopes;
  }

  /**
   * Whether the advice rests on a forecast under the present seasons, and so can be learnt from.
   */
  public boolean gave(Advice advice) {
    return advice.forecast.isInformed() && forecaster.made(advice.forecast);
  }

  /**
   * Learns from a round.
   *
   * @param spec the spec under the round's total but under its own bounds, so that closing an item
   *     erases nothing
   * @param values each item's value, or NaN where there is none
   * @param stock if the values are sales, what each item had; otherwise null
   */
  public void learn(
      long round, Spec spec, Advice advice, double[] values, double @Nullable [] stock) {
    double[] observed = withinRange(spec, forecaster.learn(round, advice.forecast, values, stock));
    if (advice.plans.length > 0) {
      blend.learn(advice.plans, advice.blend, gradient(spec, advice.blend, observed));
      double[] sizes = sizes(spec, advice.forecast);
      for (MovingPoint point : moving) {
        point.learn(spec, sizes, plan -> gradient(spec, plan, observed));
      }
    }
    recent.add(rounds++, observed);
    pages.write(PAGE, this::transfer);
  }

  /** The objective's gradient. An item that was not reported is neither raised nor lowered. */
  private static double[] gradient(Spec spec, double[] plan, double[] observed) {
    double[] known = new double[plan.length];
    for (int i = 0; i < known.length; i++) {
      known[i] = Double.isNaN(observed[i]) ? 0 : observed[i];
    }
    double[] gradient = new double[plan.length];
    spec.netModel().gradient(plan, known, gradient);
    for (int i = 0; i < known.length; i++) {
      gradient[i] = Double.isNaN(observed[i]) ? Double.NaN : gradient[i];
    }
    Unreported.fill(spec.set(), plan, gradient);
    return gradient;
  }

  private void transfer(Transfer io) {
    rounds = io.whole(rounds);
    blend.transfer(io);
    moving.forEach(point -> point.transfer(io));
  }
}

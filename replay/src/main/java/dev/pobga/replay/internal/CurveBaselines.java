package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveSolver;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.pace.Pacer;
import dev.pobga.core.internal.pace.Term;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.ScheduledRound;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The baselines of a spec that solves curves. Foresight knows the curves of the whole log from its
 * first round. Under {@code pace} each of the three has the budget to itself.
 */
final class CurveBaselines implements RoundScores {
  private final Spec spec;
  private final LoggedCurves.ByRound curves;
  private final double[] sums = new double[COUNT];

  /** What each of the three has spent, by round, in the present term. */
  private final NavigableMap<Long, double[]> spent = new TreeMap<>();

  private final Map<Long, Double> traffic = new HashMap<>();

  CurveBaselines(Spec spec, LoggedCurves.ByRound curves) {
    this.spec = spec;
    this.curves = curves;
  }

  @Override
  public double[] add(ScheduledRound next) {
    Spec limited = spec.limitedTo(next.limits());
    RoundCurves round = curves.in(next.number());
    double[][] plans = {
      within(limited, round, RoundBaselines.start(limited, spec), allowance(0, next.number())),
      within(limited, round, limited.set().even(), allowance(1, next.number())),
      new CurveSolver(limited, round).best(allowance(2, next.number())).plan()
    };
    spent.put(next.number(), Arrays.stream(plans).mapToDouble(round::spend).toArray());
    double[] earned =
        Arrays.stream(plans)
            .mapToDouble(plan -> LoggedCurves.ByRound.net(spec, round, plan))
            .toArray();
    Vectors.addScaled(sums, 1, earned);
    return earned;
  }

  private double allowance(int way, long round) {
    if (spec.pace() == null) {
      return Double.POSITIVE_INFINITY;
    }
    spent.headMap(Term.of(spec, round).first()).clear();
    traffic.remove(round - 1);
    Pacer pacer =
        new Pacer(
            spec,
            round,
            round,
            past -> spent.containsKey(past) ? requireNonNull(spent.get(past))[way] : 0);
    return pacer
        .pacing(
            pacer
                .comingRounds()
                .mapToObj(
                    later ->
                        new Pacer.Coming(
                            traffic.computeIfAbsent(later, this::trafficOf),
                            Double.POSITIVE_INFINITY))
                .toList())
        .allowance();
  }

  private double trafficOf(long round) {
    RoundCurves later = curves.in(round);
    return IntStream.range(0, spec.items().size())
        .mapToDouble(i -> spec.set().cost()[i] * later.usualSpend(i))
        .sum();
  }

  /**
   * A plan in the same proportions that spends about the allowance at most, as far as the floors
   * allow.
   */
  private static double[] within(Spec limited, RoundCurves round, double[] plan, double allowance) {
    double[] scaled = plan.clone();
    // Under a ceiling, spend falls by less than the budgets do.
    for (int pass = 0; pass < 8 && round.spend(scaled) > allowance * (1 + 1e-6); pass++) {
      Vectors.scale(scaled, allowance / round.spend(scaled));
    }
    double[] feasible = limited.set().scaleInto(scaled, false);
    return Arrays.equals(scaled, plan) || !limited.spendExactly()
        ? new PlanPublisher(limited, limited.learner()).plain(feasible)
        : feasible;
  }

  @Override
  public Baselines total() {
    return new Baselines(new double[0], Double.NaN, Double.NaN, sums[1], sums[0], sums[2]);
  }
}

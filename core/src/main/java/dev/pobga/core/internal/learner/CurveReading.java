package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the curves said of a plan when it was made, for its decision. It is empty while nothing is
 * known.
 */
final class CurveReading {
  /** The numbers of a {@link CurvePoint}. */
  private static final int WIDTH = 4;

  private static final String CEILING = "ceiling:";

  private boolean informed;
  final double[] marginal;
  private final double[] outcomes;
  private final double[] points;

  /** Each feature's factor on each item. */
  private double[][] effects = {};

  /** The limits that only the curves know of. */
  List<String> binding = new ArrayList<>();

  CurveReading(int items) {
    marginal = new double[items];
    outcomes = new double[WIDTH * items];
    points = new double[WIDTH * RoundCurves.SHOWN_POINTS * items];
  }

  void read(Spec spec, RoundCurves curves, PublishedPlans plans, int features) {
    informed = true;
    effects = new double[features][marginal.length];
    for (int i = 0; i < marginal.length; i++) {
      double base = plans.base()[i];
      boolean atCeiling = base >= 0.98 * curves.usefulBudget(i);
      marginal[i] = curves.marginal(i, base > 0 ? base : spec.minIfUsed()[i]);
      if (atCeiling) {
        binding.add(CEILING + spec.items().name(i));
      } else if (base == 0
          && spec.minIfUsed()[i] > 0
          && spec.set().upper()[i] >= spec.minIfUsed()[i]) {
        binding.add("min_if_used:" + spec.items().name(i));
      }
      put(curves.outcome(i, plans.plan()[i], !spec.feedback().isOneNumber()), outcomes, i);
      List<CurvePoint> shown = curves.points(i, base);
      for (int k = 0; k < shown.size(); k++) {
        put(shown.get(k), points, i * RoundCurves.SHOWN_POINTS + k);
      }
      double[] factors = curves.effects(i, features);
      for (int k = 0; k < features; k++) {
        effects[k][i] = factors[k];
      }
    }
  }

  boolean isAtCeiling(String item) {
    return binding.contains(CEILING + item);
  }

  private static void put(CurvePoint point, double[] numbers, int position) {
    System.arraycopy(
        new double[] {point.amount(), point.mean(), point.low(), point.high()},
        0,
        numbers,
        WIDTH * position,
        WIDTH);
  }

  private static CurvePoint point(double[] numbers, int position) {
    int at = WIDTH * position;
    return new CurvePoint(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]);
  }

  private IntStream knownItems() {
    return IntStream.range(0, informed ? marginal.length : 0);
  }

  List<Expected> expected(List<String> featureNames) {
    return knownItems()
        .mapToObj(
            i -> {
              CurvePoint outcome = point(outcomes, i);
              // An item that a revision has added since has no effects.
              Stream<Map.Entry<String, Double>> factors =
                  IntStream.range(0, effects.length)
                      .filter(k -> effects[k][i] > 0)
                      .mapToObj(k -> Map.entry(featureNames.get(k), effects[k][i]));
              return new Expected(
                  outcome.mean(), outcome.low(), outcome.high(), Expected.largest(factors));
            })
        .toList();
  }

  List<List<CurvePoint>> curves() {
    int shown = RoundCurves.SHOWN_POINTS;
    return knownItems()
        .mapToObj(
            i -> IntStream.range(0, shown).mapToObj(k -> point(points, i * shown + k)).toList())
        .toList();
  }

  void transfer(Transfer io) {
    informed = io.flag(informed);
    io.byItem(marginal);
    io.byItem(outcomes);
    io.byItem(points);
    effects = io.rowsByItem(effects, marginal.length);
    binding = io.texts(binding);
  }
}

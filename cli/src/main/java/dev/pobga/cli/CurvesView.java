package dev.pobga.cli;

import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.replay.internal.plan.NearbyPoints;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Status;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fitted curves as tables. */
final class CurvesView {
  private static final int MOST_CURVES = 20;
  private static final String RANGE =
      "The true curve should lie between low and high, eight times in ten.";

  private CurvesView() {}

  /** One line for each item, with two points of its curve. */
  static void printNearby(PublishedDecision decision, PrintWriter out) {
    if (decision.curves() == null || decision.curves().isEmpty()) {
      return;
    }
    out.printf(
        "%nWhat each item would earn on half and on double its spend, or its usual spend if it gets"
            + " nothing:%n");
    Table table =
        new Table("item", "half", "earns", "low", "high", "double", "earns", "low", "high");
    for (String item : decision.amounts().keySet()) {
      NearbyPoints points = NearbyPoints.of(decision, item);
      if (points != null) {
        table.row(item, points.numbers().map(CurvesView::rough).toList());
      }
    }
    table.print(out);
    out.println(RANGE);
  }

  /** Every point of the curves of the items that get most. */
  static void printWhole(PublishedDecision decision, PrintWriter out) {
    Map<String, List<CurvePoint>> curves = decision.curves();
    if (curves == null || curves.isEmpty()) {
      return;
    }
    Map<String, Double> amounts = decision.basePlan();
    Set<String> largest =
        curves.keySet().stream()
            .sorted(Comparator.comparingDouble(item -> -amounts.getOrDefault(item, 0.0)))
            .limit(MOST_CURVES)
            .collect(Collectors.toSet());
    int width = curves.values().stream().mapToInt(List::size).max().orElse(0);
    out.printf("%nWhat each item would earn in this round:%n");
    Table table = new Table("item", "", Collections.nCopies(width, ""));
    curves.forEach(
        (item, curve) -> {
          if (largest.contains(item)) {
            table.row(item, "spend", cells(curve, CurvePoint::amount, width));
            table.row("", "earns", cells(curve, CurvePoint::mean, width));
            table.row("", "low", cells(curve, CurvePoint::low, width));
            table.row("", "high", cells(curve, CurvePoint::high, width));
          }
        });
    table.print(out);
    out.println(RANGE);
    if (curves.size() > MOST_CURVES) {
      out.printf(
          Locale.ROOT,
          "These are the %d largest of %,d items. --json has them all.%n",
          MOST_CURVES,
          curves.size());
    }
    out.println();
  }

  private static List<String> cells(
      List<CurvePoint> curve, ToDoubleFunction<CurvePoint> field, int width) {
    return IntStream.range(0, width)
        .mapToObj(k -> k < curve.size() ? rough(field.applyAsDouble(curve.get(k))) : "")
        .toList();
  }

  /** An estimate with a wide range needs no pennies. */
  private static String rough(double value) {
    return value == 0 || (Math.abs(value) >= 100 && Math.abs(value) < 1e15)
        ? String.format(Locale.ROOT, "%,.0f", value)
        : Table.number(value);
  }

  /** The curves that a learner which steps keeps in its status. They have no range. */
  static void printFitted(Map<String, Status.Curve> curves, PrintWriter out) {
    out.printf("%nFitted reward an event, at these shares of each amount without jitter:%n");
    List<String> shares =
        Status.Curve.MULTIPLES.stream().map(share -> Math.round(100 * share) + "%").toList();
    Table table = new Table("item", shares);
    curves.forEach((item, curve) -> table.row(item, curve.rewards()));
    table.print(out);
    out.println();
  }
}

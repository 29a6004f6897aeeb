package dev.pobga.benchmarks;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.simulation.internal.HoldoutWorld;
import dev.pobga.simulation.internal.HoldoutWorld.Look;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How often a holdout's interval covers the true gain on every day of a run, and how wide it is.
 */
final class Holdouts {
  private static final int DAYS = 365;

  /** Solving curves takes far longer than stepping, so those runs are shorter. */
  private static final int DAYS_ON_CURVES = 120;

  /** A run's figures. The last three are shares of what the start earned, at its end. */
  private record Run(
      boolean covered, double dayAboveZero, double truth, double gain, double radius) {
    static Run of(List<Look> looks) {
      Look last = looks.get(looks.size() - 1);
      double start = last.gain().earned() - last.truth();
      double radius = last.start().high() - last.start().gain();
      return new Run(
          looks.stream().noneMatch(Look::misses),
          looks.stream()
              .filter(look -> look.start().low() > 0)
              .mapToDouble(Look::day)
              .min()
              .orElse(Double.POSITIVE_INFINITY),
          last.truth() / start,
          last.start().gain() / start,
          Double.isNaN(radius) ? Double.POSITIVE_INFINITY : radius / start);
    }
  }

  private Holdouts() {}

  static void stepping(Effort effort) {
    header();
    List<List<List<Look>>> all = new ArrayList<>();
    for (HoldoutWorld world : HoldoutWorld.values()) {
      List<List<Look>> runs = runs(world, HoldoutWorld.spec(0.1, false), DAYS, effort);
      all.add(runs);
      row(name(world), 0.1, runs);
    }
    row(
        "the sum of those five",
        0.1,
        IntStream.range(0, all.get(0).size())
            .mapToObj(k -> HoldoutWorld.sum(all.stream().map(runs -> runs.get(k)).toList()))
            .toList());
    row("gain", 0.2, runs(HoldoutWorld.GAIN, HoldoutWorld.spec(0.2, false), DAYS, effort));
  }

  static void onCurves(Effort effort) {
    header();
    for (HoldoutWorld world :
        List.of(HoldoutWorld.SEASONS, HoldoutWorld.DRIFT, HoldoutWorld.RARE)) {
      row(name(world), 0.2, runs(world, HoldoutWorld.spec(0.2, true), DAYS_ON_CURVES, effort));
    }
  }

  private static List<List<Look>> runs(HoldoutWorld world, Spec spec, int days, Effort effort) {
    return LongStream.rangeClosed(1, effort.size(50, 500))
        .parallel()
        .mapToObj(seed -> world.run(spec, seed, days))
        .toList();
  }

  private static String name(HoldoutWorld world) {
    return world.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private static void header() {
    Benchmarks.header(
        "World",
        "Holdout",
        "Runs",
        "Covered on every day",
        "True gain",
        "Estimate",
        "Half the width, median",
        "Runs ever above 0",
        "First day above 0, median");
  }

  private static void row(String world, double holdout, List<List<Look>> looks) {
    List<Run> runs = looks.stream().map(Run::of).toList();
    double day = median(runs, Run::dayAboveZero);
    Benchmarks.row(
        world,
        holdout,
        runs.size(),
        mean(runs, run -> run.covered ? 1 : 0),
        mean(runs, Run::truth),
        mean(runs, Run::gain),
        median(runs, Run::radius),
        mean(runs, run -> Double.isFinite(run.dayAboveZero) ? 1 : 0),
        Double.isFinite(day) ? (Object) Math.round(day) : "never");
  }

  private static double mean(List<Run> runs, ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double median(List<Run> runs, ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
  }
}

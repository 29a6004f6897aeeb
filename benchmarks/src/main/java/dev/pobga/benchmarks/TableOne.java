package dev.pobga.benchmarks;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.QuadraticWorld;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The paper's Table 1, measured: how each algorithm's costs and regret grow from one horizon to a
 * longer one. No K is capped, so the costly algorithms have short horizons.
 */
final class TableOne {
  private static final int AGENTS = 4;
  private static final List<Long> SEEDS = Benchmarks.SEEDS.subList(0, 3);

  private TableOne() {}

  static void run() {
    for (double drift : new double[] {0.5, 0}) {
      System.out.printf("Drift %s%n%n", drift);
      Benchmarks.header("Algorithm", "T", "Gradients", "Oracle calls", "Messages", "Regret");
      rival(RivalName.META_FW, 1, drift, 250, 4000);
      rival(RivalName.STO_META_FW, 1, drift, 25, 150);
      rival(RivalName.MONO_FW, 1, drift, 1000, 100_000);
      rival(RivalName.OGA, 1, drift, 1000, 100_000);
      rival(RivalName.OBGA, 1, drift, 1000, 100_000);
      row("pobga", 1, drift, 1000, 100_000, TableOne::pobga);
      rival(RivalName.DMFW, AGENTS, drift, 16, 80);
      rival(RivalName.MONO_DMFW, AGENTS, drift, 1000, 30_000);
      rival(RivalName.DOBGA, AGENTS, drift, 1000, 30_000);
      row("pobga on a ring", AGENTS, drift, 1000, 30_000, TableOne::pobga);
      System.out.println();
    }
  }

  /** The paper's blocks of sqrt(T), with the default schedule and no exact projection. */
  private static Result pobga(Playback playback) {
    double horizon = playback.log().rounds() / (double) playback.spec().keys().size();
    SpecFile spec =
        playback
            .file()
            .with("algorithm.projection", "cuts")
            .with("algorithm.block", String.valueOf(Math.round(Math.sqrt(horizon))));
    return Replay.inMemory(Playback.of(spec, playback.log()));
  }

  private static void rival(RivalName rival, int agents, double drift, long from, long to) {
    row(
        rival.key(),
        agents,
        drift,
        from,
        to,
        playback ->
            new RivalTuner(playback, null, RivalName.DEFAULT_WINDOW, Long.MAX_VALUE)
                .run(rival, PlanSink.NONE));
  }

  private static void row(
      String name, int agents, double drift, long from, long to, Function<Playback, Result> run) {
    Function<Long, List<Result>> at =
        horizon ->
            SEEDS.stream()
                .map(seed -> new QuadraticWorld(horizon, agents, drift, seed))
                .map(world -> run.apply(Playback.of(world.spec(), world)))
                .toList();
    Growth growth = new Growth(at.apply(from), at.apply(to), (double) to / from);
    Benchmarks.row(
        name,
        String.format(Locale.ROOT, "%,d to %,d", from, to),
        growth.of(result -> result.counts().used() / (double) agents),
        growth.of(result -> result.counts().oracleCalls() / (double) agents),
        growth.of(result -> result.counts().messages() / (double) agents),
        growth.of(Result::regret));
  }

  private record Growth(List<Result> early, List<Result> late, double factor) {
    /** The two means, and the power of T that joins them if both are positive. */
    String of(ToDoubleFunction<Result> figure) {
      double first = early.stream().mapToDouble(figure).average().orElseThrow();
      double last = late.stream().mapToDouble(figure).average().orElseThrow();
      if (first == 0 && last == 0) {
        return "0";
      }
      String both = String.format(Locale.ROOT, "%,.0f to %,.0f", first, last);
      double power = Math.log(last / first) / Math.log(factor);
      return first > 0 && last > 0 ? String.format(Locale.ROOT, "%s (%.2f)", both, power) : both;
    }
  }
}

package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.simulation.internal.OracleSets;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;

/** Shares on the sets that need a real oracle, and the network simplex against a general LP. */
final class Sets {
  private static final int CALLS = 40;

  private Sets() {}

  static void run() {
    Benchmarks.header("Set", "Items", "Share in 400 rounds", "Even split");
    share("polytope", seed -> OracleSets.polytope(20, seed));
    share("assignment", seed -> OracleSets.assignment(4, 5));
    share("flow", seed -> OracleSets.flow(3, 3, seed));
    System.out.println();
    Benchmarks.header(
        "Set",
        "Items",
        "Cold network simplex, ms a call",
        "ojAlgo's LP, ms a call",
        "Times faster");
    oracles("assignment", OracleSets.assignment(32, 32));
    oracles("flow", OracleSets.flow(11, 10, 1));
  }

  private static void share(String name, LongFunction<SpecFile> set) {
    List<Result> results = new ArrayList<>();
    for (long seed : Benchmarks.SEEDS) {
      SpecFile spec = set.apply(seed);
      results.add(Replay.inMemory(Playback.of(spec, OracleSets.demand(spec.resolve(), 400, seed))));
    }
    Benchmarks.row(
        name,
        results.get(0).spec().items().size(),
        Benchmarks.over(results, Result::share),
        Benchmarks.over(
            results.stream().map(result -> requireNonNull(result.baselines())).toList(),
            fixed -> fixed.share(fixed.even())));
  }

  private static void oracles(String name, SpecFile spec) {
    Polyhedron set = (Polyhedron) spec.resolve().set();
    double own = millisACall(set::maximise, set.dimension());
    double general = millisACall(set.generalOracle(), set.dimension());
    Benchmarks.row(name, set.dimension(), own, general, Math.round(general / own));
  }

  /** The second half of the calls is timed, once the first has warmed the compiler. */
  private static double millisACall(BiConsumer<double[], double[]> oracle, int items) {
    Random random = new Random(1);
    long started = 0;
    for (int call = 0; call < 2 * CALLS; call++) {
      started = call == CALLS ? System.nanoTime() : started;
      oracle.accept(random.doubles(items, -1, 1).toArray(), new double[items]);
    }
    return (System.nanoTime() - started) / 1e6 / CALLS;
  }
}

package dev.pobga.benchmarks;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.OracleSets;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;

/** A block of POBGA against one of tuned OBGA, whose exact projection is ojAlgo's QP solver. */
final class BlockSpeed {
  private static final int ROUNDS = 200;

  private BlockSpeed() {}

  static void run() {
    Benchmarks.header("Set", "Algorithm", "Share", "ms a block", "Times faster");
    compare("assignment of 1,024", OracleSets.assignment(32, 32));
    compare("flow of 1,020", OracleSets.flow(11, 10, 1));
  }

  private static void compare(String name, SpecFile spec) {
    ListLog log = OracleSets.demand(spec.resolve(), ROUNDS, 1);
    Result obga = RivalTuner.best(Playback.of(spec, log), RivalName.OBGA);
    row(name, "obga", obga, obga);
    // Tuning has warmed the compiler for OBGA, and the first of these runs does so for POBGA.
    for (int calls : new int[] {0, 50, 8, 2, 1}) {
      Playback playback =
          Playback.of(
              spec.with("algorithm.max_calls", calls == 0 ? null : Integer.toString(calls)), log);
      Result pobga = Replay.inMemory(playback);
      if (calls > 0) {
        row(name, "pobga, max_calls: " + calls, pobga, obga);
      }
    }
  }

  private static void row(String set, String algorithm, Result result, Result baseline) {
    Benchmarks.row(
        set,
        algorithm,
        result.share(),
        1000 * result.seconds() / ROUNDS,
        Text.number(baseline.seconds() / result.seconds(), 2));
  }
}

package dev.pobga.benchmarks;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.RivalTuner;
import dev.pobga.simulation.internal.LocalOptimumWorld;
import dev.pobga.spec.internal.RivalName;

/** Plain and boosted ascent from a local optimum that is worth about half the best. */
final class LocalOptimum {
  private static final int BLOCKS = 200;

  private LocalOptimum() {}

  static void run() {
    Benchmarks.header("k", "(k + 1) / 2k", "pobga, boost: false", "oga", "pobga", "obga");
    for (int k : new int[] {5, 15, 30}) {
      LocalOptimumWorld trap = new LocalOptimumWorld(k);
      Playback boosted = Playback.of(trap.spec(), trap.log(BLOCKS));
      Playback plain = Playback.of(trap.spec().with("algorithm.boost", "false"), boosted.log());
      RivalTuner contest = RivalTuner.of(boosted);
      Benchmarks.row(
          k,
          (k + 1) / (2.0 * k),
          Replay.inMemory(plain, PlanSink.NONE).share(),
          contest.run(RivalName.OGA, PlanSink.NONE).share(),
          Replay.inMemory(boosted, PlanSink.NONE).share(),
          contest.run(RivalName.OBGA, PlanSink.NONE).share());
    }
  }
}

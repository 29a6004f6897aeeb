package dev.pobga.benchmarks;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.LocalOptimumWorld;
import dev.pobga.spec.internal.RivalName;

/** Plain and boosted ascent from a local optimum that is worth about half the best. */
final class LocalOptimum {
  private static final int BLOCKS = 200;

  private LocalOptimum() {}

  static void run() {
    Benchmarks.header("k", "(k + 1) / 2k", "pobga, boost: false", "oga", "pobga", "obga");
    for (int k : new int[] {5, 15, 30}) {
      LocalOptimumWorld world = new LocalOptimumWorld(k);
      Playback boosted = Playback.of(world.spec(), world.log(BLOCKS));
      Playback plain = Playback.of(world.spec().with("algorithm.boost", "false"), boosted.log());

      Benchmarks.row(
          k,
          (k + 1) / (2.0 * k),
          Replay.inMemory(plain).share(),
          RivalTuner.best(boosted, RivalName.OGA).share(),
          Replay.inMemory(boosted).share(),
          RivalTuner.best(boosted, RivalName.OBGA).share());
    }
  }
}

package dev.pobga.benchmarks;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Replay;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.List;

/** The oracle calls of the two oracle-based projections on a golden case, with no call limit. */
final class OracleCalls {
  private OracleCalls() {}

  static void run() {
    Path spec = Path.of("golden/pobga-wide.json");
    Benchmarks.header("Projection", "Oracle calls", "Projections cut short");
    for (String projection : List.of("paper", "cuts")) {
      SpecFile file = SpecFile.read(spec).with("algorithm.projection", projection);
      try (Playback playback =
          Playback.open(file, spec.resolveSibling("pobga-wide.csv").toString(), warning -> {})) {
        LearnerCounts counts = Replay.inMemory(playback).counts();
        Benchmarks.row(projection, counts.oracleCalls(), counts.cutShort());
      }
    }
  }
}

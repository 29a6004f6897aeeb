package dev.pobga.replay.internal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** Other people's data, which is not in the repository. */
final class Shared {
  private Shared() {}

  /** Skips the test if the file is absent. */
  static Path file(String name) {
    Path file = Path.of(System.getProperty("pobga.shared", "../../shared"), name);
    assumeTrue(Files.exists(file), "skipped: " + file + " is absent");
    return file;
  }

  static Result replay(SpecFile spec, Path log, PlanSink plans) {
    try (Playback playback = Playback.open(spec, log.toString(), warning -> {})) {
      return Replay.inMemory(playback, plans);
    }
  }
}

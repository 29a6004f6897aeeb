package dev.pobga.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Records the fixtures of a release. {@code .ci/pin-release} runs it on that release's jars. */
final class ReleaseRecorder {
  private ReleaseRecorder() {}

  /** Takes the folder of inputs, the folder to fill, and an empty folder to work in. */
  public static void main(String[] args) throws Exception {
    Path inputs = Path.of(args[0]);
    Path release = Path.of(args[1]);
    Path scratch = Path.of(args[2]);
    recordReplays(inputs.resolve("replay"), release.resolve("replay"), scratch);
  }

  private static void recordReplays(Path specs, Path into, Path scratch) throws IOException {
    Files.createDirectories(into);
    try (Stream<Path> files = Files.list(specs)) {
      for (Path spec : files.sorted().toList()) {
        String name = spec.getFileName().toString().replace(".yaml", "");
        PinnedReplay replay = PinnedReplay.of(spec, scratch);
        Files.writeString(into.resolve(name + ".out"), replay.output());
        Files.writeString(into.resolve(name + ".plans.csv"), replay.plans());
      }
    }
  }
}

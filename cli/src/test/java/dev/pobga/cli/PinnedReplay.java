package dev.pobga.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What one replay of the pinned inputs gave. The recording of a release runs this class too, so it
 * uses nothing of pobga but the command line.
 *
 * @param output what was printed, with every timing set to 0
 * @param plans the file that {@code --plans} wrote
 */
record PinnedReplay(String output, String plans) {
  /** Replays a spec, whose first line is a comment that gives the log and the options. */
  static PinnedReplay of(Path spec, Path scratch) throws IOException {
    Path logs = spec.getParent().resolveSibling("logs");
    Path plans = scratch.resolve(spec.getFileName() + ".csv");
    List<String> args = new ArrayList<>(List.of("replay", spec.toString()));
    for (String word : Files.readAllLines(spec).get(0).substring(2).split(" ", -1)) {
      args.add(word.matches(".*\\.(csv|jsonl)") ? logs.resolve(word).toString() : word);
    }
    args.addAll(List.of("--plans", plans.toString()));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    if (Main.run(args.toArray(String[]::new), new PrintWriter(out), new PrintWriter(err)) != 0) {
      throw new IllegalStateException(spec.getFileName() + " did not replay: " + err);
    }
    return new PinnedReplay(
        out.toString().replaceAll("\"seconds\":[-+.0-9Ee]+", "\"seconds\":0"),
        Files.readString(plans));
  }
}

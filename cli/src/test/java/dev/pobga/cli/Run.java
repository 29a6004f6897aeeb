package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What a command printed, and how it ended. */
record Run(int exit, String out, String err) {
  /** Runs a command in this process. */
  static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.run(
            Arrays.stream(args).map(Object::toString).toArray(String[]::new),
            new PrintWriter(out, true),
            new PrintWriter(err, true));
    return new Run(exit, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Run ok(Object... args) {
    Run run = of(args);
    assertThat(run.exit).as(run.err).isZero();
    return run;
  }

  Fields json() {
    return Json.read(out.getBytes(UTF_8));
  }

  /** The spec's own result in a replay's or demo's JSON. */
  Fields result() {
    return json().objects("results").get(0);
  }

  static Path example(String name) {
    return Path.of(System.getProperty("pobga.root", ".."), "examples", name);
  }

  static Path golden(String name) {
    return Path.of(System.getProperty("pobga.root", ".."), "golden", name);
  }

  /** A file of the optional shared data; the test is skipped without it. */
  static Path shared(String name) {
    Path file = Path.of(System.getProperty("pobga.shared", "../../shared"), name);
    assumeTrue(Files.exists(file), "skipped: " + file + " is absent");
    return file;
  }
}

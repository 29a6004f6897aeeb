package dev.pobga.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code serve} in a process of its own, on the folder {@code data} of a given directory. The
 * recording of a release runs this class too, so it uses nothing of pobga but the command line.
 */
final class PinnedService implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final Process process;
  private final Path log;

  PinnedService(Path directory) throws IOException {
    log = directory.resolve("serve.log");
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + directory,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--data-dir=" + directory.resolve("data"),
                "--broker-port=0",
                "--port=0",
                "--partitions=2",
                // This is the longest allowed. The recorded events that wait for a spec are old.
                "--hold-for=3650d")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** Waits until the service is ready, and returns its broker's address. */
  String broker() throws IOException, InterruptedException {
    return awaitPrinted("Ready: .* on (\\S+)\\. ");
  }

  String api() throws IOException, InterruptedException {
    return awaitPrinted("API: (\\S+)\\s");
  }

  private String awaitPrinted(String pattern) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (process.isAlive() && Instant.now().isBefore(deadline)) {
      Matcher matcher = Pattern.compile(pattern).matcher(Files.readString(log));
      if (matcher.find()) {
        return matcher.group(1);
      }
      Thread.sleep(50);
    }
    throw new IllegalStateException("The service is not running:\n" + Files.readString(log));
  }

  /** Stops the service as Ctrl-C does. */
  void stop() {
    process.destroy();
    process.onExit().join();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}

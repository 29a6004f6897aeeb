package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged program in a process of its own. */
final class Child implements AutoCloseable {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final Process process;
  private final Path out;
  private final Path err;

  Child(Path directory, Object... args) throws IOException {
    this(directory, List.of("-jar", "target/pobga.jar"), Map.of(), args);
  }

  /** Any class of the tests' class path instead. */
  static Child of(Class<?> main, Path directory, Object... args) throws IOException {
    return of(main, Map.of(), directory, args);
  }

  /** The same with more variables in its environment. */
  static Child of(Class<?> main, Map<String, String> environment, Path directory, Object... args)
      throws IOException {
    return new Child(
        directory,
        List.of(
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()),
        environment,
        args);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  String printed() throws IOException {
    return Files.readString(out) + Files.readString(err);
  }

  private Child(
      Path directory, List<String> program, Map<String, String> environment, Object[] args)
      throws IOException {
    out = Files.createTempFile(directory, "out", ".txt");
    err = Files.createTempFile(directory, "err", ".txt");
    List<String> command =
        new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + directory));
    command.addAll(program);
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  /** Waits for {@code serve} to be ready, and returns its broker's address. */
  String awaitReady() throws IOException {
    Pattern ready = Pattern.compile("Ready: .* on (\\S+)\\. ");
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !process.isAlive() || ready.matcher(Files.readString(err)).find());
    Matcher matcher = ready.matcher(Files.readString(err));
    assertThat(matcher.find()).as(Files.readString(err)).isTrue();
    return matcher.group(1);
  }

  Run awaitExit() throws IOException, InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Sends SIGTERM, which is handled as Ctrl-C is. */
  Run stop() throws IOException, InterruptedException {
    process.destroy();
    return awaitExit();
  }

  /** Kills the process without warning. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  /** The address that {@code serve} said its API has. */
  String awaitApi() throws IOException {
    awaitReady();
    Matcher matcher = Pattern.compile("API: (\\S+)").matcher(printed());
    assertThat(matcher.find()).isTrue();
    return matcher.group(1);
  }
}

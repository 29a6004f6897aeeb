package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.cli.internal.ServiceRuntime;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whole processes, each in a new JVM. */
final class Program {
  private Program() {}

  /** The launcher, as users run it. */
  static List<String> pobga(Object... args) {
    return words(Stream.of("./pobga"), args);
  }

  /** A class of the benchmarks. */
  static List<String> of(Class<?> main, List<String> options, Object... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> start =
        new ArrayList<>(List.of(java, "-Dorg.slf4j.simpleLogger.defaultLogLevel=off"));
    start.addAll(options);
    start.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return words(start.stream(), args);
  }

  private static List<String> words(Stream<String> start, Object[] args) {
    return Stream.concat(start, Arrays.stream(args).map(Object::toString)).toList();
  }

  static Process start(List<String> command, String javaOptions) {
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().put("JAVA_OPTS", javaOptions);
      return builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What it printed, once it has succeeded. */
  static String output(List<String> command, String javaOptions) {
    Process process = start(command, javaOptions);
    String printed = process.inputReader(UTF_8).lines().collect(Collectors.joining("\n"));
    if (process.onExit().join().exitValue() != 0) {
      throw new IllegalStateException(command.get(command.size() - 1) + " failed: " + printed);
    }
    return printed;
  }

  static double seconds(List<String> command) {
    return seconds(() -> output(command, ""));
  }

  static double seconds(Runnable work) {
    long started = System.nanoTime();
    work.run();
    return (System.nanoTime() - started) / 1e9;
  }

  /** Returns once it has printed a line that matches. */
  static void awaitLine(Process process, String pattern) {
    if (process.inputReader(UTF_8).lines().noneMatch(line -> line.matches(pattern))) {
      throw new IllegalStateException("The process ended without printing " + pattern);
    }
  }

  /** Asks it to stop, and waits. */
  static void stop(Process process) {
    process.toHandle().destroy();
    process.onExit().join();
  }

  /** Gives the work a folder, which is removed afterwards. */
  static void inFolder(Consumer<Path> work) {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      work.accept(ServiceRuntime.temporaryDirectory(closers));
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

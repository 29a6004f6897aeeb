package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A program on a release's own client, which is compiled from the repository's history. */
final class ReleasedClient {
  private static final Path PROGRAM = Releases.INPUTS.resolve("PrintDecisions.java");

  private final Path directory;
  private final String classPath;

  /**
   * Skips the test where the history is absent, except in CI. The build stays in {@code target}.
   */
  ReleasedClient(Path release) throws IOException, InterruptedException {
    String commit = release.getFileName().toString();
    directory = Files.createDirectories(Path.of("target/released-client", commit).toAbsolutePath());
    Path classes = directory.resolve("classes");
    String libraries =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry -> entry.endsWith(".jar") && !new File(entry).getName().startsWith("pobga"))
            .collect(Collectors.joining(File.pathSeparator));
    if (!Files.exists(classes.resolve("PrintDecisions.class"))) {
      export(commit);
      run(
          tool("javac"),
          "-J-XX:TieredStopAtLevel=1",
          "-proc:none",
          "-encoding",
          "UTF-8",
          "-d",
          classes.toString(),
          "-cp",
          libraries,
          "-sourcepath",
          inEachModule("src/main/java"),
          PROGRAM.toString());
      deleteJavaSources();
    }
    classPath =
        String.join(
            File.pathSeparator, classes.toString(), inEachModule("src/main/resources"), libraries);
  }

  /** The decisions in force, each as one line of JSON. */
  List<String> decisions(String broker, List<String> learners)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                tool("java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "PrintDecisions",
                broker));
    command.addAll(learners);
    return run(command.toArray(String[]::new))
        .lines()
        .filter(line -> line.startsWith("{"))
        .toList();
  }

  private void export(String commit) throws IOException, InterruptedException {
    String archive = directory.resolve("sources.zip").toString();
    try {
      run("git", "-C", "..", "archive", "--output", archive, commit);
    } catch (IOException e) {
      assumeTrue(
          "true".equals(System.getenv("CI")),
          "skipped: the released client is built from commit %s, which needs git and a full clone. %s"
              .formatted(commit, e.getMessage()));
      throw e;
    }
    Releases.unzip(Path.of(archive), directory.resolve("sources"));
  }

  /** Tools that search the checkout for sources would otherwise find each class twice. */
  private void deleteJavaSources() throws IOException {
    try (Stream<Path> files = Files.walk(directory.resolve("sources"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".java")).toList()) {
        Files.delete(file);
      }
    }
  }

  private String inEachModule(String folder) throws IOException {
    try (Stream<Path> modules = Files.list(directory.resolve("sources"))) {
      return modules
          .map(module -> module.resolve(folder))
          .filter(Files::isDirectory)
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private String run(String... command) throws IOException, InterruptedException {
    Path log = directory.resolve("output.txt");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    if (process.exitValue() != 0) {
      throw new IOException(command[0] + " failed: " + Files.readString(log));
    }
    return Files.readString(log);
  }
}

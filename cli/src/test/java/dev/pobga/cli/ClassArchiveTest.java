package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's class-data archive, with a stand-in for the JVM that prints its call. */
class ClassArchiveTest {
  private static final Path LAUNCHER =
      Path.of(System.getProperty("pobga.root", ".."), "cli/src/release/pobga");
  private static final String USED = "-XX:SharedArchiveFile=";
  private static final String JVM =
      """
      #!/bin/sh
      echo "$@"
      if [ "$1" = -Xshare:dump ]; then
        echo dump >>"$JAVA_HOME/dumps"
        echo warning >&2
        echo classes >"${3#*=}"
        [ ! -e "$JAVA_HOME/broken" ]
      fi
      """;

  @TempDir private Path home;
  private Path jar = Path.of("");

  @BeforeEach
  void install() throws IOException {
    jar = Files.createFile(Files.createDirectory(home.resolve("my apps")).resolve("pobga.jar"));
    Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000));
    Path java = Files.createDirectory(home.resolve("bin")).resolve("java");
    assertThat(Files.writeString(java, JVM).toFile().setExecutable(true)).isTrue();
  }

  private Process start(String command, String options) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("sh", LAUNCHER.toString(), command).redirectErrorStream(true);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME", home.toString(), "POBGA_JAR", jar.toString(), "JAVA_OPTS", options));
    return builder.start();
  }

  /** The JVM's call, which must be all that was printed. */
  private String call(Process process) throws IOException {
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(printed).hasLineCount(1).contains(" -jar " + jar);
    return printed;
  }

  private String replay() throws IOException {
    return call(start("replay", ""));
  }

  private List<String> dumps() throws IOException {
    return Files.readAllLines(home.resolve("dumps"));
  }

  private List<Path> besideTheJar() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("my apps"))) {
      return files.filter(file -> !file.equals(jar)).toList();
    }
  }

  @Test
  void severalRunsAtOnceMakeOneArchiveWhichLaterRunsUse() throws IOException {
    List<Process> runs = new ArrayList<>();
    for (int k = 0; k < 4; k++) {
      runs.add(start("replay", ""));
    }
    for (Process run : runs) {
      call(run);
    }
    assertThat(besideTheJar()).hasSize(1);
    assertThat(replay()).contains(USED + besideTheJar().get(0));
    assertThat(dumps()).hasSize(1);
  }

  @Test
  void aRebuiltJarReplacesItsArchive() throws IOException {
    replay();
    Path old = besideTheJar().get(0);
    Files.setLastModifiedTime(old, FileTime.fromMillis(2_000_000));
    Files.setLastModifiedTime(jar, FileTime.fromMillis(3_000_000));
    assertThat(replay()).contains(USED).doesNotContain(old.toString());
    assertThat(besideTheJar()).hasSize(1).doesNotContain(old);
  }

  @Test
  void anotherJvmGetsAnArchiveOfItsOwn() throws IOException {
    String first = replay();
    Files.setLastModifiedTime(home.resolve("bin/java"), FileTime.from(Instant.EPOCH));
    assertThat(replay()).contains(USED).isNotEqualTo(first);
    assertThat(besideTheJar()).hasSize(2);
  }

  @Test
  void aFailedArchiveIsNeitherUsedNorTriedAgain() throws IOException {
    Files.createFile(home.resolve("broken"));
    assertThat(replay() + replay()).doesNotContain(USED);
    assertThat(dumps()).hasSize(1);
    assertThat(besideTheJar()).hasSize(1);
  }

  /** Permissions do not hold root back, so the folder is one that does not exist. */
  @Test
  void aFolderThatCannotBeWrittenGoesWithout() throws IOException {
    jar = home.resolve("absent/pobga.jar");
    assertThat(replay()).doesNotContain(USED);
    assertThat(home.resolve("dumps")).doesNotExist();
  }

  @Test
  void theServiceAndAUsersOwnSharingAreLeftAlone() throws IOException {
    assertThat(call(start("serve", "")) + call(start("replay", "-Xshare:auto")))
        .doesNotContain(USED);
    assertThat(besideTheJar()).isEmpty();
  }

  /** The launcher would hide a failure here, and only start more slowly. */
  @Test
  void theSampleRunSucceeds() {
    assertThatCode(() -> SampleRun.runIn(home)).doesNotThrowAnyException();
  }
}

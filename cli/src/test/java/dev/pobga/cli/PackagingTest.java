package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of the image and the compose file without a Docker engine. */
class PackagingTest {
  private static final Path ROOT = Path.of(System.getProperty("pobga.root", ".."));

  /**
   * Lays the files out as the image does, and runs its entry point on a JVM that prints its call.
   */
  @Test
  void theEntryPointBecomesTheJvmAndGivesItJavaOpts(@TempDir Path temporary) throws Exception {
    Path image = temporary.toRealPath();
    List<String> command = new ArrayList<>();
    for (String line : Files.readAllLines(ROOT.resolve("Dockerfile"))) {
      if (line.matches("COPY cli/\\S+ \\.")) {
        Path source = ROOT.resolve(line.split(" ", -1)[1]);
        Files.copy(source, image.resolve(source.getFileName()));
      } else if (line.startsWith("ENTRYPOINT ")) {
        Pattern.compile("\"([^\"]*)\"")
            .matcher(line)
            .results()
            .forEach(word -> command.add(word.group(1).replace("/opt/pobga", image.toString())));
      }
    }
    Path jar = Files.createFile(image.resolve("pobga.jar"));
    Path java = Files.createDirectory(image.resolve("bin")).resolve("java");
    assertThat(Files.writeString(java, "#!/bin/sh\necho $$ \"$@\"\n").toFile().setExecutable(true))
        .isTrue();
    command.add("serve");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder
        .environment()
        .putAll(Map.of("JAVA_HOME", image.toString(), "JAVA_OPTS", "-Xmx3g -Da=b"));
    Process process = builder.start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .startsWith(process.pid() + " ")
        .endsWith(" -Xmx3g -Da=b -jar " + jar + " serve\n");
  }

  @Test
  void composeRestartsWhatHoldsStateAndKeepsItsData() throws IOException {
    String file = Files.readString(ROOT.resolve("docker-compose.yml"));
    Map.of("kafka", "/var/lib/kafka/data", "pobga", "/data")
        .forEach(
            (name, data) -> {
              Matcher service = Pattern.compile("\n  " + name + ":\n(    .*\n)+").matcher(file);
              assertThat(service.find()).isTrue();
              assertThat(service.group())
                  .contains(
                      "restart: unless-stopped",
                      "stop_grace_period: 1m",
                      "- " + name + "-data:" + data);
            });
  }
}

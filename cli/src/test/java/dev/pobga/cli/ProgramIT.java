package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.spec.internal.json.Fields;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged program with its embedded broker, as a user runs it. */
class ProgramIT {
  @TempDir Path directory;

  @Test
  void serveSendAndShowEndOnReplaysPlanThroughACrash() throws Exception {
    Path spec = Run.example("steady.yaml");
    List<String> rows = Files.readAllLines(Run.example("steady.csv"));
    Path first = Files.write(directory.resolve("first.csv"), rows.subList(0, 100));
    Path rest =
        Files.write(
            directory.resolve("rest.csv"),
            Stream.concat(Stream.of(rows.get(0)), rows.stream().skip(100)).toList());
    Object[] serve = {
      "serve",
      spec,
      "--port",
      0,
      "--broker-port",
      0,
      "--data-dir",
      directory.resolve("data"),
      "--partitions",
      2
    };
    try (Child crashing = new Child(directory, serve)) {
      Run.ok("send", spec, first, "--bootstrap-servers", crashing.awaitReady());
      assertThat(Run.of(serve).err()).contains("is in use by another pobga");
    }
    try (Child restarted = new Child(directory, serve)) {
      String servers = restarted.awaitReady();
      Run.ok("send", spec, rest, "--bootstrap-servers", servers);

      Fields shown = Run.ok("show", "stock", "--json", "--bootstrap-servers", servers).json();
      assertThat(shown.numbers("amounts"))
          .isEqualTo(
              Run.ok("replay", spec, Run.example("steady.csv"), "--json")
                  .result()
                  .numbers("next_plan"));
      assertThat(shown.whole("block")).isEqualTo(rows.size());

      Run stopped = restarted.stop();
      assertThat(stopped.exit()).isZero();
      assertThat(stopped.err().lines()).hasSize(4);
    }
  }
}

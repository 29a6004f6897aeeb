package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class AdsDemoSlowIT {
  @TempDir Path directory;

  @Test
  void theDemoPrintsItsProgressAndNothingElse() throws Exception {
    try (Child demo = new Child(directory, "demo", "--world", "ads", "--blocks", 60)) {
      Run run = demo.awaitExit();
      assertThat(run.exit()).as(run.err()).isZero();
      assertThat(run.out())
          .contains("The market shifts", "even split")
          .containsPattern("pobga +[\\d,.]+ +1\\.\\d+");
      assertThat(run.err().lines())
          .hasSize(3)
          .anyMatch(line -> line.startsWith("Watch it at http://"));
    }
  }
}

package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A spec that a release ran keeps its plans and its scores, bit for bit. */
class ReleaseReplayTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  static List<Arguments> recordings() throws IOException {
    List<Arguments> all = new ArrayList<>();
    for (Path release : Releases.all()) {
      try (Stream<Path> files = Files.list(release.resolve("replay"))) {
        files
            .map(file -> file.getFileName().toString())
            .filter(name -> name.endsWith(".out"))
            .sorted()
            .forEach(name -> all.add(Arguments.of(name.replace(".out", ""), release)));
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void replayGivesWhatTheReleaseGave(String name, Path release, @TempDir Path scratch)
      throws IOException {
    PinnedReplay today =
        PinnedReplay.of(Releases.INPUTS.resolve("replay/" + name + ".yaml"), scratch);

    List<String> plans = Files.readAllLines(release.resolve("replay/" + name + ".plans.csv"));
    List<String> todaysPlans = today.plans().lines().toList();
    assertThat(todaysPlans).as(name).hasSameSizeAs(plans);
    for (int i = 0; i < plans.size(); i++) {
      assertThat(cells(todaysPlans.get(i)))
          .as("line %d of the plans of %s", i + 1, name)
          .isEqualTo(cells(plans.get(i)));
    }

    String output = Files.readString(release.resolve("replay/" + name + ".out"));
    if (output.startsWith("{")) {
      Releases.assertKeeps(JSON.readTree(output), JSON.readTree(today.output()), name);
    } else {
      assertThat(today.output()).as(name).isEqualToNormalizingNewlines(output);
    }
  }

  /** Fractions are compared as numbers, since JDKs differ in the digits that they print. */
  private static List<Object> cells(String line) {
    return Arrays.stream(line.split(",", -1))
        .<Object>map(cell -> cell.matches("-?\\d+\\.\\d+(E-?\\d+)?") ? Double.valueOf(cell) : cell)
        .toList();
  }
}

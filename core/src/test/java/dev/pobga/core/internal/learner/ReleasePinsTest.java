package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasePinsTest {
  /** The release's recordings, each replaced by its corrected one where there is one. */
  static Stream<String> pins() throws IOException {
    Map<String, String> bySpecs = new LinkedHashMap<>();
    for (String file : List.of("learner-1.txt", "corrected.txt")) {
      Files.readAllLines(Path.of("src/test/resources/release", file)).stream()
          .filter(line -> !line.startsWith("#"))
          .forEach(line -> bySpecs.put(line.substring(line.indexOf('|')), line));
    }
    return bySpecs.values().stream();
  }

  @ParameterizedTest
  @MethodSource("pins")
  void decisionsRejectionsAndStoredStateAreTheReleases(String pin) {
    List<String> parts = List.of(pin.split(" \\| ", -1));
    assertThat(new PinnedRun(parts.subList(1, parts.size())).run()).isEqualTo(parts.get(0));
  }
}

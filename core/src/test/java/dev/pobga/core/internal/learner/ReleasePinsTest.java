package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleasePinsTest {
  static Stream<String> pins() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/release/learner-1.txt")).stream()
        .filter(line -> !line.startsWith("#"));
  }

  @ParameterizedTest
  @MethodSource("pins")
  void decisionsRejectionsAndStoredStateAreTheReleases(String pin) {
    List<String> parts = List.of(pin.split(" \\| ", -1));
    assertThat(new PinnedRun(parts.subList(1, parts.size())).run()).isEqualTo(parts.get(0));
  }
}

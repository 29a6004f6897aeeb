package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SingleSalesTest {
  @ParameterizedTest
  @CsvSource({"block: 1, 1", "every: day, 0"})
  void aReplayOfOneRoundForEachSaleNamesEvery(String algorithm, int count, @TempDir Path directory)
      throws IOException {
    Path log =
        Files.write(
            directory.resolve("till.csv"),
            IntStream.range(-1, 200)
                .mapToObj(
                    n ->
                        n < 0
                            ? "time,store,sold"
                            : Instant.ofEpochSecond(1_774_000_000L + 4000L * n)
                                + ",s"
                                + n % 3
                                + ",1")
                .toList());
    SpecFile spec =
        SpecFile.parse(
            "spec",
            "{learner: x, set: {total: 30}, reward: {model: demand}, algorithm: {%s}, log: {time: time, item: store, value: sold}}"
                .formatted(algorithm));
    List<String> warnings = new ArrayList<>();
    try (Playback playback = Playback.open(Playback.offline(spec), log.toString(), warnings::add)) {
      Replay.inMemory(playback);
    }
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("one sale of one item"))
        .hasSize(count);
  }
}

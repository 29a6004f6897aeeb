package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.replay.internal.Progress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressLineTest {
  private final List<String> lines = new CopyOnWriteArrayList<>();

  private static TerminalProgress.Step step(long total, long done) {
    LongAdder count = new LongAdder();
    count.add(done);
    return new TerminalProgress.Step("Playing", total, System.nanoTime(), count);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 79})
  void aBarShowsTheShareDoneWithinTheTerminalsWidth(int width) {
    try (ProgressLine bar = new ProgressLine(width, lines::add)) {
      bar.show(step(200, 50));
      await().until(() -> lines.stream().anyMatch(line -> line.matches("Playing +25%.*")));
    }
    assertThat(lines).allMatch(line -> line.length() <= width);
  }

  @Test
  void aStepOfUnknownLengthShowsItsTime() {
    try (ProgressLine bar = new ProgressLine(79, lines::add)) {
      bar.show(step(Progress.UNKNOWN, 0));
    }
    assertThat(lines).singleElement().asString().matches("Playing \\.\\.\\. \\d+ s");
  }
}

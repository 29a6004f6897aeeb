package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SilenceTest {
  private static final long HOUR = 3_600_000;
  private static final String SPEC = "items: [a, b]; set: {total: 10}; reward: {model: demand}; ";

  private static Spec spec(String rest) {
    return SpecFile.parse("spec", ("learner: x; " + SPEC + rest).replace("; ", "\n")).resolve();
  }

  /** The hours that may pass after events at these hours. */
  private static double limitAfter(String rest, double... hours) {
    Silence silence = Silence.starting(0, 0);
    for (double hour : hours) {
      silence = silence.after(silence.used() + 1, (long) (hour * HOUR));
    }
    return (silence.tooLongFrom(spec(rest)) - silence.heard()) / (double) HOUR;
  }

  @Test
  void theLimitComesFromTheSpecTheCalendarOrTheLearnersOwnRate() {
    assertThat(limitAfter("guard: {max_silence: 6h}", 1, 100)).isEqualTo(6);
    assertThat(limitAfter("algorithm: {every: day}", 1, 2)).isEqualTo(49);
    assertThat(limitAfter("algorithm: {every: hour, grace: 0s}", 1, 2, 14)).isEqualTo(24);
    assertThat(limitAfter("")).isEqualTo(48);
    assertThat(limitAfter("", 1, 1.01, 1.02)).isEqualTo(48);
    assertThat(limitAfter("", IntStream.range(0, 9).mapToDouble(n -> n / 4.0).toArray())).isOne();
    assertThat(Silence.starting(0, 0).tooLongFrom(spec("guard: {max_silence: never}"))).isNull();
    assertThatThrownBy(() -> spec("guard: {max_silence: 0}"))
        .hasMessageContainingAll("guard.max_silence", "at least 1s");
  }

  @Test
  void onlyAShopsFirstNightAndWeekendAreTooLong() {
    Spec spec = spec("");
    Silence silence = Silence.starting(0, 0);
    List<Integer> flagged = new ArrayList<>();
    for (int hour = 0; hour < 24 * 70; hour++) {
      if (hour / 24 % 7 < 5 && hour % 24 >= 9 && hour % 24 <= 18) {
        if (hour * HOUR >= silence.tooLongFrom(spec)) {
          flagged.add(hour / 24);
        }
        silence = silence.after(silence.used() + 1, hour * HOUR);
      }
    }
    assertThat(flagged).containsExactly(1, 7);
  }

  @Test
  void onlyAUsedEventEndsASilence(@TempDir Path directory) {
    String events = TestTopology.TOPICS.feedback(FeedbackKind.OBSERVATIONS);
    try (TestTopology topology = new TestTopology(directory, Format.JSON)) {
      topology.apply("x", SPEC + "guard: {max_silence: 1h}");
      topology.send(events, "x", "{'id': 'a', 'values': [1, 2]}");
      Fields first = topology.status("x");
      assertThat(first.whole("silent_from")).isEqualTo(first.whole("heard") + HOUR);
      assertThat(first.has("silent_for")).isFalse();

      topology.driver.advanceWallClockTime(Duration.ofHours(2));
      topology.send(events, "x", "{'id': 'a', 'values': [1, 2]}");
      topology.send(events, "x", "nonsense");
      Fields silent = topology.status("x");
      assertThat(silent.whole("heard")).isEqualTo(first.whole("heard"));
      assertThat(silent.whole("silent_for")).isGreaterThan(2 * HOUR);

      topology.send(events, "x", "{'values': [1, 2]}");
      assertThat(topology.status("x").has("silent_for")).isFalse();
    }
  }
}

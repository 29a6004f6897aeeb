package dev.pobga.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalLearnerTest {
  private static final Instant MONDAY = Instant.parse("2026-01-05T00:00:00Z");
  private static final String SPEC =
      "learner: x\nitems: [a, b]\nset: {total: 100}\nreward: {model: demand}\n";

  private static Instant hour(int hours) {
    return MONDAY.plus(Duration.ofHours(hours));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", clock_from: 2026-01-05"})
  void periodsFollowTheCallersTimes(String clock) {
    LocalLearner learner =
        LocalLearner.start(
            SPEC + "algorithm: {every: day%s}\nforecast: {lead: 1}".formatted(clock), MONDAY);
    learner.feedback(Map.of("a", 50, "b", 10), hour(9));
    // This is Tuesday's, though Monday is still open. The one after it is Monday's again.
    learner.feedback(Map.of("a", 900, "b", 900), hour(24).plusSeconds(60));
    learner.feedback(Map.of("a", 30, "b", 10), hour(23));
    assertThat(learner.advanceTo(hour(25).minusMillis(1)).period()).contains(hour(24));

    LocalDecision decision = learner.advanceTo(hour(25));
    assertThat(decision.period()).contains(hour(48));
    assertThat(decision.expected().get("a").mean()).isBetween(79.0, 81.0);
    assertThat(learner.decisionFor(hour(30)).orElseThrow().amounts()).containsEntry("a", 50.0);
    assertThat(learner.decisionFor(hour(3))).isEmpty();
    assertThat(learner.decisionFor(hour(72))).isEmpty();
  }

  @Test
  void anEventOfAPeriodThatHasClosedCountsForThatPeriod() {
    String spec = SPEC + "algorithm: {every: day}\nforecast: {}";
    LocalLearner byTime = LocalLearner.start(spec, MONDAY);
    LocalLearner byField = LocalLearner.start(spec, MONDAY);
    byTime.advanceTo(hour(30));
    byTime.feedback(Map.of("a", 80), hour(9));
    byField.feedback("{\"values\": {\"a\": 80}, \"time\": \"2026-01-05T09:00Z\"}", hour(30));
    for (LocalLearner each : List.of(byTime, byField)) {
      each.feedback(Map.of("a", 80), hour(31));
      assertThat(each.advanceTo(hour(50)).expected().get("a").mean()).isBetween(79.0, 81.0);
    }
  }

  @Test
  void aMistakeIsNamedAndChangesNothing() {
    LocalLearner learner = LocalLearner.start(SPEC, MONDAY);
    assertThat(learner.feedback("{\"id\": 1, \"values\": [9, 1]}", MONDAY)).isTrue();
    assertThat(learner.feedback("{\"id\": 1, \"values\": [9, 1]}", MONDAY)).isFalse();
    byte[] saved = learner.save();
    Map.<String, Runnable>ofEntries(
            Map.entry("'c'", () -> learner.feedback(Map.of("c", 1), MONDAY)),
            Map.entry("'a'", () -> learner.feedback(Map.of("a", Double.NaN), MONDAY)),
            Map.entry("not valid JSON", () -> learner.feedback("{", MONDAY)),
            Map.entry("1970 to 9999", () -> learner.feedback(Map.of("a", 1), Instant.MAX)),
            Map.entry("no field 'totl'", () -> learner.outlook("{\"totl\": 1}", MONDAY)),
            Map.entry("120", () -> learner.outlook("{\"min\": 60}", MONDAY)),
            Map.entry("Keep the name", () -> learner.revise(SPEC.replace(": x", ": y"), MONDAY)),
            Map.entry("no periods", () -> learner.decisionFor(MONDAY)),
            Map.entry("spec:3", () -> LocalLearner.start(SPEC.replace("total", "totl"), MONDAY)),
            Map.entry("'network'", () -> LocalLearner.start(SPEC + "network: {agents: 2}", MONDAY)),
            Map.entry("cut short", () -> LocalLearner.restore(Arrays.copyOf(saved, 200))),
            Map.entry(
                "edited",
                () ->
                    LocalLearner.restore(
                        new String(saved, UTF_8).replace(":100", ":200").getBytes(UTF_8))))
        .forEach(
            (words, mistake) ->
                assertThatThrownBy(mistake::run)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(words));
    learner.revise(SPEC, MONDAY);
    assertThat(learner.save()).isEqualTo(saved);
  }
}

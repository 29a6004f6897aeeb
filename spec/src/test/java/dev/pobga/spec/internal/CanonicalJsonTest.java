package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CanonicalJsonTest {
  @ParameterizedTest
  @ValueSource(strings = {"+0200", "+02", "-0530", "-0010"})
  void aTimeZoneStaysText(String zone) {
    String yaml =
        "{learner: x, items: [a], set: {total: 1}, algorithm: {every: day, timezone: %s}}";
    String json = SpecFile.parse("spec", yaml.formatted(zone)).toJson();
    assertThat(SpecFile.parse("json", json).resolve().algorithm().every().zone())
        .isEqualTo(ZoneId.of(zone));
  }

  @Test
  void columnsAndKindsStayTextAndLongNumbersStayNumbers() {
    SpecFile spec = SpecFile.parse("spec", "{reward: {model: 007, k: 1e100}, log: {value: 1.50}}");
    SpecFile again = SpecFile.parse("json", CanonicalJson.of(spec.root()));
    assertThat(again.text("reward.model")).isEqualTo("007");
    assertThat(again.text("log.value")).isEqualTo("1.50");
    assertThat(again.root().get("reward").options("model")).containsEntry("k", 1e100);
  }
}

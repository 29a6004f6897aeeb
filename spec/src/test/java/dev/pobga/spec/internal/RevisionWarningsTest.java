package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RevisionWarningsTest {
  private static final String FIRST = "set: {total: 10}, algorithm: {start: {a: 8, b: 2}}";

  private static List<String> warnings(String before, String after) {
    return RevisionWarnings.of(SpecFile.parse("running", spec(before).toJson()), spec(after));
  }

  private static SpecFile spec(String rest) {
    return SpecFile.parse("spec", "{learner: x, items: [a, b], " + rest + "}");
  }

  @Test
  void aChangedStartIsSaidToHaveNoEffect() {
    assertThat(warnings(FIRST, FIRST.replace("8", "7")))
        .singleElement()
        .asString()
        .contains("algorithm.start", "delete the learner");
    assertThat(warnings("set: {total: 10}", FIRST)).hasSize(1);
  }

  @Test
  void anotherTotalOrSpellingIsNoChangeAndInShadowModeAChangeTakesEffect() {
    assertThat(warnings(FIRST, "set: {total: 5}, algorithm: {start: {b: 2.0, a: 8}}")).isEmpty();
    assertThat(warnings("set: {total: 10}", "set: {total: 20}")).isEmpty();
    assertThat(warnings(FIRST, FIRST.replace("8", "7") + ", guard: {shadow: true}")).isEmpty();
  }
}

package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Schedule;
import dev.pobga.core.internal.spec.Spec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecFileTest {
  private static final String HEAD = "learner: shop\nitems: [a, b]\n";

  private static Spec resolve(String text) {
    return SpecFile.parse("spec.yaml", text).resolve();
  }

  @Test
  void defaultsFollowTheRestOfTheSpec() {
    Spec bare = resolve(HEAD + "set: {total: 10}");
    assertThat(bare.feedback()).isEqualTo(FeedbackKind.GRADIENTS);
    assertThat(bare.algorithm().boost()).isTrue();
    assertThat(bare.algorithm().projection()).isEqualTo(Projection.Kind.EXACT);
    assertThat(bare.algorithm().start()).containsExactly(5, 5);

    Spec grouped =
        resolve(
            HEAD
                + "set: {total: 10, groups: [{name: g, items: [a], max: 2}]}\n"
                + "reward: {model: demand}");
    assertThat(grouped.feedback()).isEqualTo(FeedbackKind.OBSERVATIONS);
    assertThat(grouped.algorithm().boost()).isFalse();
    assertThat(grouped.algorithm().projection()).isEqualTo(Projection.Kind.CUTS);
    assertThat(grouped.algorithm().maxCalls()).isEqualTo(50);
    assertThat(grouped.algorithm().start()).containsExactly(2, 8);

    Spec fixed =
        resolve(
            HEAD
                + "set: {total: 10}\n"
                + "reward: {model: demand}\n"
                + "algorithm: {schedule: fixed, eta: 1, epsilon: 0.1}");
    assertThat(fixed.algorithm().boost()).isTrue();
    assertThat(fixed.algorithm().projection()).isEqualTo(Projection.Kind.PAPER);
    assertThat(fixed.algorithm().start()).containsExactly(0, 0);
  }

  @Test
  void theoryUsesTheTheoremsConstantsAndWarnsWhenItCannotMove() {
    String text =
        HEAD + "set: {total: 2}\nalgorithm: {schedule: theory, gradient_bound: 4, horizon: %s}";
    List<String> warnings = new ArrayList<>();
    Spec spec = SpecFile.parse("s", text.formatted("1e8")).resolve(warnings::add);
    Schedule.Fixed fixed = (Schedule.Fixed) spec.algorithm().schedule();
    assertThat(spec.algorithm().block()).isEqualTo(10_000);
    assertThat(fixed.eta()).isCloseTo(20 * 2 / (0.6321205588 * 4) / 1e6, withinPercentage(1e-6));
    assertThat(fixed.epsilon()).isCloseTo(0.162, within(1e-12));
    assertThat(warnings).isEmpty();

    SpecFile.parse("s", text.formatted("1000000")).resolve(warnings::add);
    assertThat(warnings).singleElement().asString().contains("cannot move", "1,476,225");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          set: {totl: 10}                               | spec.yaml:3: set.totl: unknown key. Did you mean 'total'? Allowed here: kind, total, spend, min, max, cost, groups, unit, min_if_used.
          set: {}                                       | spec.yaml:3: set.total: missing
          set: {total: ten}                             | set.total: expected a plain number
          set: {total: -1}                              | must not be negative
          set: {total: .inf}                            | expected a plain number
          set: {total: 1e99}                            | between 1e-30 and 1e30
          set: {total: 1, total: 2}                     | given twice
          set: {total: 1, min: {c: 1}}                  | set.min.c: 'c' is not an item
          set: {total: 1, cost: 0}                      | set.cost: must be above zero
          set: {total: 9, min: 2, max: 1}               | 'a' has min 2 above its max 1
          set: {total: 1, spend: exact}                 | Did you mean 'exactly'?
          set: [1]                                      | expected keys and values
          set: {total: 1                                | not valid YAML
          set: {total: 1};feedback: observations        | spec.yaml:4: feedback: observations need a model
          set: {total: 1};algorithm: {eta: 1}           | belongs to 'schedule: fixed'
          set: {total: 1};algorithm: {block: 1.5}       | algorithm.block: expected a whole number
          set: {total: 1};algorithm: {max_wait: 5}      | Give a number and a unit
          set: {total: 1};log: {tme: t}                 | Did you mean 'time'?
          set: &loop {total: *loop}                     | may nest
          """)
  void mistakesNameTheLineTheKeyAndTheCorrection(String rest, String message) {
    assertThatThrownBy(() -> resolve(HEAD + rest.replace(';', '\n')))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void oversizedAndDeepSpecsAreRefused() {
    assertThatThrownBy(() -> resolve(HEAD + "#".repeat(SpecFile.MAX_BYTES)))
        .hasMessageContaining("1,000,000 bytes");
    for (String deep : List.of("set: " + "[".repeat(50_000), "{\"set\": " + "[".repeat(50_000))) {
      assertThatThrownBy(() -> resolve(deep)).isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void namesThatLookLikeNumbersStayText() {
    SpecFile file =
        SpecFile.parse("s", "learner: 010\nitems: [007, no, 1.10]\nset: {total: 3, max: {007: 1}}");
    Spec again = resolve(file.toJson());
    assertThat(again.learner()).isEqualTo("010");
    assertThat(again.items().names()).containsExactly("007", "no", "1.10");
    assertThat(again.budget().max()[0]).isEqualTo(1);
  }

  @Test
  void everySpellingOfASpecGivesTheSameJson() {
    String json = "{\"items\":[\"é\",\"b\"],\"learner\":\"shop\",\"set\":{\"total\":1000}}";
    String yaml = "learner: shop\r\nitems: [é, b]\r\nset: {total: 1e3}\r\nlog: {time: t}";
    List<byte[]> spellings =
        List.of(
            ("\ufeff" + yaml).getBytes(UTF_8),
            yaml.getBytes(StandardCharsets.UTF_16),
            yaml.getBytes(StandardCharsets.ISO_8859_1),
            "{learner: shop, items: [é, b], set: {total: 1_000}}".getBytes(UTF_8),
            "{\n\t\"set\": {\"total\": 1000.0},\n\t\"learner\": \"shop\", \"items\": [\"é\", \"b\"]}"
                .getBytes(UTF_8));
    assertThat(spellings)
        .allSatisfy(bytes -> assertThat(SpecFile.parse("s", bytes).toJson()).isEqualTo(json));
  }
}

package dev.pobga.spec.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class RewardSectionTest {
  /** A user's model, listed under META-INF/services. */
  public static final class Linear implements RewardModel.Kind {
    @Override
    public String name() {
      return "linear";
    }

    @Override
    public RewardModel create(List<String> items, Map<String, Object> options) {
      if (!(options.get("price") instanceof Double price) || options.size() > 1) {
        throw new InvalidInputException("give a price.");
      }
      return new RewardModel() {
        @Override
        public double reward(double[] plan, double[] observation) {
          return price * Vectors.dot(plan, observation);
        }

        @Override
        public void gradient(double[] plan, double[] observation, double[] out) {
          Vectors.copy(observation, out);
          Vectors.scale(out, price);
        }
      };
    }
  }

  private static SpecFile spec(String rest) {
    return SpecFile.parse(
        "spec", "learner: x\nitems: [a, b]\nset: {total: 2}\n" + rest.replace("; ", "\n"));
  }

  private static double reward(Spec spec) {
    return requireNonNull(spec.model()).reward(new double[] {1, 1}, new double[] {3, 4});
  }

  @Test
  void aUsersModelIsFoundByNameAndBoosted() {
    Spec spec = spec("reward: {model: linear, price: 2}").resolve();
    assertThat(reward(spec)).isEqualTo(14);
    assertThat(spec.algorithm().boost()).isTrue();
  }

  @Test
  void aMatrixIsUnchangedByTheSpecsTopic() {
    String json = spec("reward: {model: quadratic, H: [[-1, -2], [0, -1]]}").toJson();
    assertThat(reward(SpecFile.parse("topic", json).resolve())).isEqualTo(5);
  }

  @Test
  void replayTakesARivalsNameOut() {
    RivalChoice choice = RivalChoice.of(spec("algorithm: {name: rolling, window: 7}"));
    assertThat(choice.rival()).isEqualTo(RivalName.ROLLING);
    assertThat(choice.window()).isEqualTo(7);
    assertThat(choice.rest().resolve().learner()).isEqualTo("x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reward: {model: coverage} | set.max: 1",
        "reward: {model: facility} | set.max: 1",
        "reward: {model: coverage, value: 2} | reward.value",
        "reward: {model: quadratic} | reward.H: missing",
        "reward: {model: quadratic, H: [[0, 0]]} | one row for each of the 2 items",
        "reward: {model: quadratic, H: [[0, 0], [0]]} | one number for each",
        "reward: {model: quadratic, H: [[0, 1], [1, 0]]} | must diminish",
        "reward: {model: demand, H: [[0]]} | only the quadratic",
        "reward: {model: linear} | spec:4: reward: give a price",
        "reward: {model: linaer} | linear",
        "algorithm: {name: oga} | only 'pobga replay' runs",
        "algorithm: {name: mono-fx} | mono-fw",
        "algorithm: {window: 0} | algorithm.window"
      })
  void mistakesSayHowToCorrectThem(String rest, String words) {
    assertThatThrownBy(() -> spec(rest).resolve())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}

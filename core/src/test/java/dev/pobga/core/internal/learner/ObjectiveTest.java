package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectiveTest {
  private static final String SET = "items: [a, b]; set: {total: 400, cost: {b: 2}}; ";

  /**
   * Demand is uniform up to 100, so the best stock is 100 times the newsvendor's critical ratio.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{min_return: 0.25}|75|50",
        "{leftover_cost: {a: 1, b: 3}}|50|25",
        "{min_return: 0.2, leftover_cost: 1}|40|30",
        "{min_return: 0.6}|40|0"
      })
  void stockIsPlacedOnlyWhileItPays(String objective, double a, double b) {
    for (String rest : new String[] {"}", "}; forecast: {}", ", censored: true}; forecast: {}"}) {
      TestLearner tested =
          new TestLearner(SET + "objective: " + objective + "; reward: {model: demand" + rest);
      Random random = new Random(1);
      double[] mean = new double[2];
      for (int round = 0; round < 900; round++) {
        Vectors.addScaled(
            mean,
            round < 300 ? 0 : 1.0 / 600,
            TestShops.play(tested, random.doubles(2, 0, 100).toArray()));
      }
      assertThat(mean).as(rest).containsExactly(new double[] {a, b}, within(7.0));
      assertThat(tested.last().explanation().unspent()).isPositive();
      assertThat(tested.last().explanation().worth()).isZero();
    }
  }

  /** The slope of 100 (1 - exp(-x / 20)) is 5 exp(-x / 20). */
  @ParameterizedTest
  @ValueSource(strings = {"", "; forecast: {}"})
  void spendStopsWhereItsReturnFallsToTheMinimum(String forecast) {
    TestLearner tested =
        new TestLearner(
            SET
                + "objective: {min_return: 1.5}; reward: {model: saturation, scale: 20}"
                + forecast);
    tested.repeat(300, 100, 100);
    assertThat(tested.plan())
        .containsExactly(
            new double[] {20 * Math.log(5 / 1.5), 20 * Math.log(5 / 3.0)}, within(1.5));
  }

  @Test
  void aBlockEarnsItsRewardLessWhatItIsCharged() {
    TestLearner tested =
        new TestLearner(
            SET + "objective: {min_return: 0.1, leftover_cost: 0.4}; reward: {model: demand}");
    tested.feed(50, 500);
    assertThat(tested.closed.get(0).earned())
        .isCloseTo(50 + 100 - 0.4 * 150 - 0.1 * 400, within(1e-9));
  }

  @Test
  void contradictionsAreRefused() {
    assertThatThrownBy(
            () ->
                TestLearner.spec(
                    "items: [a]; set: {total: 1, spend: exactly}; objective: {min_return: 1}"))
        .hasMessageContaining("'set.spend: exactly' forbids");
    assertThatThrownBy(() -> TestLearner.spec(SET + "objective: {leftover_cost: 1}"))
        .hasMessageContaining("only stock is left over");
  }
}

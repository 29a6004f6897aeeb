package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The first of four campaigns returns four times what the others do, and is best given about 140.
 */
class CeilingTest {
  private static final String SPEC =
      "items: [a, b, c, d]; set: {total: 200}; feedback: %s; algorithm: {%s}";
  private static final long DAY = 86_400_000;

  private final Random random = new Random(1);

  /** Plays 150 rounds, and returns the first campaign's mean budget over the last 50. */
  private double play(TestLearner tested, UnaryOperator<double[]> spending) {
    double mean = 0;
    for (int round = 0; round < 150; round++) {
      mean += round < 100 ? 0 : tested.plan()[0] / 50;
      double[] spent = spending.apply(tested.plan().clone());
      double[] rewards = new double[spent.length];
      for (int i = 0; i < spent.length; i++) {
        spent[i] *= 1 + 0.05 * random.nextGaussian();
        rewards[i] =
            (i == 0 ? -600 : -150)
                * StrictMath.expm1(-spent[i] / 80)
                * (1 + 0.05 * random.nextGaussian());
      }
      Event event =
          tested.learner.feedback().isOneNumber()
              ? Event.ofTotal(Vectors.sum(rewards))
              : Event.of(rewards);
      tested.feed(event.withSpent(Amounts.inOrder(spent)).withTime(tested.now));
      tested.now += DAY;
      tested.learner.accept(Input.TICK, tested.now);
      if (round % 40 == 0) {
        tested.restart();
      }
    }
    return mean;
  }

  private static UnaryOperator<double[]> firstSpends(double share, double ceiling) {
    return plan -> {
      plan[0] = Math.min(share * plan[0], ceiling);
      return plan;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "rewards, block: 1, 2266368778780517024",
    "rewards, every: day, 2266368778780517024",
    "totals, block: 1, 328614211201800792"
  })
  void aCampaignGetsLittleMoreThanItCanSpendUntilItsCeilingLifts(
      String feedback, String algorithm, long pin) {
    TestLearner tested = new TestLearner(SPEC.formatted(feedback, algorithm), DAY / 2);
    assertThat(play(tested, firstSpends(1, 33))).isBetween(33.0, 42.0);
    assertThat(play(tested, firstSpends(1, 1000))).isGreaterThan(100);
    assertThat(tested.plansHash()).isEqualTo(pin);
  }

  @Test
  void oneThatSpendsASteadyShareHasNoCeiling() {
    assertThat(
            play(new TestLearner(SPEC.formatted("rewards", "block: 1")), firstSpends(0.85, 1000)))
        .isGreaterThan(120);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void aLogWhoseSpendIgnoresThePlanShowsNoCeiling(double variation) {
    TestLearner tested = new TestLearner(SPEC.formatted("rewards", "block: 1"));
    UnaryOperator<double[]> logged =
        plan ->
            DoubleStream.of(30, 50, 60, 60)
                .map(usual -> usual * Math.exp(variation * random.nextGaussian()))
                .toArray();
    assertThat(play(tested, logged)).isGreaterThan(70);
    assertThat(tested.last().explanation().marginal()[0])
        .isEqualTo(tested.learner.fit().curves().slope(0, tested.learner.base()[0]));
  }
}

package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Three items pay about 1 a round, and the fourth pays 100 in 3% of rounds, all with falling
 * returns.
 */
class RareOutcomesTest {
  private static final String SPEC =
      "items: [a, b, c, d]; set: {total: 4}; feedback: %s; algorithm: {block: 1}";
  private static final int ROUNDS = 1500;

  private static double curve(double amount) {
    return -StrictMath.expm1(-amount / 2);
  }

  private static double share(double[] plan, double otherwise) {
    double worth = 3 + 0.97 * otherwise;
    double each = (4 - 2 * Math.log(worth)) / 4;
    double best = 3 * curve(each) + worth * curve(4 - 3 * each);
    return (curve(plan[0]) + curve(plan[1]) + curve(plan[2]) + worth * curve(plan[3])) / best;
  }

  private static void play(TestLearner tested, Random random, double fourth) {
    double[] rewards = Arrays.stream(tested.plan()).map(RareOutcomesTest::curve).toArray();
    Arrays.setAll(
        rewards, i -> rewards[i] * (i == 3 ? fourth : 1) * (1 + 0.1 * random.nextGaussian()));
    tested.feed(
        tested.learner.feedback().isOneNumber()
            ? Event.ofTotal(Vectors.sum(rewards))
            : Event.of(rewards));
  }

  private static double draw(Random random, double otherwise) {
    return random.nextDouble() < 0.03 ? 100 : otherwise;
  }

  @ParameterizedTest
  @CsvSource({"rewards, 0, 0.9", "rewards, 1, 0.9", "totals, 0, 0.87"})
  void theItemThatWinsThemGetsItsDue(String feedback, double otherwise, double mean) {
    double[] shares = new double[3];
    for (int seed = 0; seed < shares.length; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      TestLearner tested = new TestLearner(SPEC.formatted(feedback));
      for (int round = 0; round < ROUNDS; round++) {
        shares[seed] += share(tested.plan(), otherwise) / ROUNDS;
        play(tested, random, draw(random, otherwise));
      }
    }
    assertThat(Arrays.stream(shares))
        .allMatch(share -> share > share(new double[] {1, 1, 1, 1}, otherwise));
    assertThat(Vectors.sum(shares) / shares.length).isGreaterThan(mean);
  }

  @ParameterizedTest
  @CsvSource({"rewards, 0, 1", "rewards, 50, 1", "rewards, 50, 0", "totals, 0, 1", "totals, 50, 1"})
  void oneWildEventLeavesNoLastingMark(String feedback, int before, double fourth) {
    Random random = new Random(1);
    TestLearner tested = new TestLearner(SPEC.formatted(feedback));
    for (int round = 0; round < 600; round++) {
      play(tested, random, round == before ? 1e200 : fourth);
    }
    assertThat(tested.learner.base()[3]).isCloseTo(fourth, within(0.6));
  }

  @Test
  void aWildEventAmongThemIsLimitedAndTheirEndIsNoticed() {
    Random random = new Random(1);
    TestLearner tested = new TestLearner(SPEC.formatted("rewards"));
    for (int round = 0; round < 900; round++) {
      play(tested, random, round == 600 ? 1e200 : round % 33 == 32 ? 100 : 0);
    }
    assertThat(tested.learner.base()[3]).isBetween(2.0, 3.5);
    for (int round = 0; round < 400; round++) {
      play(tested, random, 0);
    }
    assertThat(tested.learner.base()[3]).isLessThan(0.2);
  }

  @ParameterizedTest
  @CsvSource({"rewards, 667343335716181561", "totals, -1713143874538383084"})
  void plansArePinnedAcrossRestartsAndARevisionFollowsTheItem(String feedback, long pin) {
    TestLearner steady = new TestLearner(SPEC.formatted(feedback));
    TestLearner restarted = new TestLearner(SPEC.formatted(feedback));
    for (int round = 0; round < 200; round++) {
      play(steady, new Random(round), round % 20 == 9 ? 100 : 0);
      play(restarted, new Random(round), round % 20 == 9 ? 100 : 0);
      restarted.restart();
    }
    assertThat(restarted.transcript()).isEqualTo(steady.transcript());
    assertThat(steady.plansHash()).isEqualTo(pin);

    double marginal = steady.last().explanation().marginal()[3];
    steady.revise(SPEC.formatted(feedback).replace("a, b, c, d", "d, a, b, c"));
    assertThat(steady.last().explanation().marginal()[0]).isCloseTo(marginal, within(1e-6));
  }
}

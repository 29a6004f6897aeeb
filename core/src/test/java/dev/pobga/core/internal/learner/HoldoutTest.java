package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.ObservedScoreTest.against;
import static dev.pobga.core.internal.learner.ObservedScoreTest.endDay;
import static dev.pobga.core.internal.learner.ObservedScoreTest.gain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.state.Pages;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HoldoutTest {
  private static final long DAY = 86_400_000;
  private static final String ADS = "items: [a, b]; set: {total: 10}; feedback: rewards; ";
  private static final String HELD = ADS + "guard: {holdout: 0.3}; ";
  private static final String DAILY = HELD + "algorithm: {every: day, start: {a: 2, b: 8}}";
  private static final double[] START = {2, 8};

  private static double[] outcomes(double[] plan) {
    return new double[] {30 * -Math.expm1(-plan[0] / 5), 5 * -Math.expm1(-plan[1] / 5)};
  }

  /** Plays a round, and returns its plan. */
  private static double[] play(TestLearner test) {
    double[] plan = test.learner.played();
    test.feed(outcomes(plan));
    if (test.learner.spec().algorithm().every() != null) {
      endDay(test);
    }
    return plan;
  }

  private static boolean isHeldOut(Decision decision) {
    return decision.explanation().binding().contains("holdout");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "algorithm: {every: day, start: {a: 2, b: 8}, late_blocks: 5}",
        "algorithm: {every: day, start: {a: 2, b: 8}}; forecast: {lead: 2}; objective: {min_return:"
            + " 0.5}",
        "algorithm: {block: 1, start: {a: 2, b: 8}}",
        "algorithm: {block: 1, start: {a: 2, b: 8}}; forecast: {lead: 1}"
      })
  void holdoutRoundsPlayTheStartAndMeasureTheGainThroughRestarts(String rest) {
    TestLearner test = new TestLearner(HELD + rest);
    TestLearner restarted = new TestLearner(HELD + rest);
    double charge = test.learner.spec().minReturn();
    double start = Vectors.sum(outcomes(START)) - charge * 10;
    List<Double> net = new ArrayList<>();
    for (int round = 0; round < 80; round++) {
      double[] plan = play(test);
      net.add(Vectors.sum(outcomes(plan)) - charge * Vectors.sum(plan));
      play(restarted);
      restarted.restart();
    }
    assertThat(restarted.transcript()).isEqualTo(test.transcript());
    assertThat(gain(restarted)).isEqualTo(gain(test));
    assertThat(test.decisions.stream().filter(HoldoutTest::isHeldOut))
        .hasSizeBetween(12, 36)
        .allSatisfy(
            decision -> {
              assertThat(decision.amounts()).containsExactly(START);
              assertThat(decision.proposed()).hasSize(2);
              assertThat(decision.warnings()).contains(Decision.HELD_OUT);
            });
    int rounds = (int) gain(test).rounds();
    double earned = net.subList(80 - rounds, 80).stream().mapToDouble(each -> each).sum();
    assertThat(gain(test).earned()).isCloseTo(earned, within(1e-6));
    Gain.Against measured = against(test, Gain.START);
    assertThat(earned - rounds * start).isBetween(measured.low(), measured.high());
    assertThat(measured.low()).isPositive();
  }

  @Test
  void theRoundAfterAHoldoutGoesOnFromTheLearnersOwnPlan() {
    for (String forecast : List.of("", "; forecast: {}")) {
      TestLearner test =
          new TestLearner(DAILY.replace("0.3}", "0.3, max_change: 0.05}") + forecast);
      for (int day = 0; day < 60; day++) {
        play(test);
      }
      assertThat(test.decisions.subList(45, 60))
          .allSatisfy(each -> assertThat(each.amounts()[0] > 5).isEqualTo(!isHeldOut(each)));
    }
  }

  @Test
  void onlyMaturedOutcomesCountAndTheyReplaceYoungOnes() {
    String spec = DAILY + "; forecast: {}; reports: {mode: replace, matures: 3d}";
    TestLearner restated = new TestLearner(spec);
    TestLearner never = new TestLearner(spec);
    List<double[]> finals = new ArrayList<>();
    for (int day = 0; day < 40; day++) {
      finals.add(outcomes(restated.plan()));
      restated.feed(1, 1);
      never.feed(1, 1);
      if (day >= 3) {
        restated.feed(Event.of(finals.get(day - 3)).withTime((day - 3) * DAY));
      }
      endDay(restated);
      endDay(never);
    }
    int rounds = (int) gain(restated).rounds();
    assertThat(gain(restated).earned())
        .isCloseTo(
            finals.subList(37 - rounds, 37).stream().mapToDouble(Vectors::sum).sum(), within(1e-9));
    assertThat(gain(restated).note()).isNull();
    assertThat(never.learner.gain()).isNull();
  }

  @Test
  void aHoldoutKeepsTheMonthsBudget() {
    TestLearner test = new TestLearner(DAILY + "; forecast: {}; pace: {total: 155, per: month}");
    double spent = 0;
    for (int day = 0; day < 31; day++) {
      double[] plan = test.plan();
      if (isHeldOut(test.last())) {
        assertThat(plan[1]).isCloseTo(4 * plan[0], within(0.05));
      }
      spent += Vectors.sum(plan);
      test.feed(Event.of(outcomes(plan)).withSpent(Amounts.inOrder(plan)));
      endDay(test);
    }
    assertThat(test.decisions).anyMatch(HoldoutTest::isHeldOut);
    assertThat(spent).isBetween(150.0, 155.001);
  }

  @Test
  void pausedRoundsAreNeitherHeldOutNorCounted() {
    TestLearner test = new TestLearner(DAILY);
    for (int day = 0; day < 30; day++) {
      play(test);
    }
    Gain before = gain(test);
    test.learner.accept(new Input.Pause(null), test.now);
    for (int day = 0; day < 20; day++) {
      assertThat(isHeldOut(test.last())).isFalse();
      play(test);
    }
    assertThat(gain(test)).isEqualTo(before);
  }

  @Test
  void daysThatAreSentAgainAfterARollbackKeepTheirDraws() {
    TestLearner test = new TestLearner(DAILY);
    List<double[]> plans = new ArrayList<>();
    Pages.InMemory earlier = new Pages.InMemory();
    for (int day = 0; day < 40; day++) {
      earlier = day == 25 ? ObservedScoreTest.copyOfPages(test) : earlier;
      plans.add(play(test));
    }
    TestLearner back = ObservedScoreTest.rolledBack(test, earlier);
    assertThat(gain(back).rounds()).isEqualTo(gain(test).rounds() - 15);
    for (int day = 25; day < 40; day++) {
      back.feed(Event.of(outcomes(plans.get(day))).withTime(day * DAY));
    }
    endDay(back);
    assertThat(gain(back)).isEqualTo(gain(test));
  }

  @Test
  void withoutAHoldoutTheGainIsLabelledModelBased() {
    TestLearner test = new TestLearner(DAILY.replace("0.3", "0"));
    double truth = 0;
    for (int day = 0; day < 100; day++) {
      truth += Vectors.sum(outcomes(play(test))) - Vectors.sum(outcomes(START));
    }
    assertThat(gain(test).summary()).startsWith("Model-based estimate: over 100 days");
    assertThat(against(test, Gain.START).gain()).isCloseTo(truth, within(0.2 * truth));
    assertThat(against(test, Gain.START).low()).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "feedback: rewards; guard: {holdout: 10} | Write 10% as 0.1",
        "feedback: rewards; guard: {holdout: 0.9} | from 0.01 to 0.5",
        "reward: {model: demand}; guard: {holdout: 0.1} | needs no holdout",
        "feedback: gradients; guard: {holdout: 0.1} | needs outcomes",
        "feedback: rewards; guard: {holdout: 0.1, holdout_from: 2026-01-01} | every: day"
      })
  void aHoldoutThatCannotWorkIsRefused(String rest, String cure) {
    assertThatThrownBy(() -> TestLearner.spec("items: [a, b]; set: {total: 10}; " + rest))
        .hasMessageContainingAll("guard.holdout", cure);
  }
}

package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestAccount.DAY;
import static dev.pobga.core.internal.learner.TestAccount.SEPTEMBER;
import static dev.pobga.core.internal.learner.TestAccount.best;
import static dev.pobga.core.internal.learner.TestAccount.earned;
import static dev.pobga.core.internal.learner.TestAccount.report;
import static dev.pobga.core.internal.learner.TestAccount.withHistory;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.state.Pages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CurvesTest {
  private static final String TARGET =
      "set: {total: 3000}; forecast: {}; objective: {min_return: 2}";

  private static void assertNear(double[] plan, double[] wanted, double tolerance) {
    assertThat(plan).containsExactly(wanted, within(tolerance));
  }

  @Test
  void spendsWhileAUnitReturnsTheTarget() {
    Decision decision = withHistory(TARGET).run.last();
    assertNear(decision.amounts(), best(2), 10);
    assertNear(decision.explanation().marginal(), new double[] {2, 2, 2}, 0.01);
    assertThat(decision.explanation().binding()).isEmpty();
    assertThat(decision.expected().get(2).mean())
        .isCloseTo(earned(decision.amounts(), 1)[2], withinPercentage(2));
  }

  @Test
  void aTotalThatBindsIsSplitAtOneReturn() {
    Decision decision = withHistory("set: {total: 100}; forecast: {}").run.last();
    // The first campaign's first unit returns 3, and the others' last return 13 / 3.
    assertNear(decision.amounts(), new double[] {0, 15.4, 84.6}, 6);
    assertThat(decision.explanation().worth()).isCloseTo(13 / 3.0, withinPercentage(8));
  }

  @Test
  void anAverageReturnSpendsAllThatKeepsIt() {
    Decision decision =
        withHistory("set: {total: 3000}; objective: {average_return: 2.8}").run.last();
    double[] plan = decision.amounts();
    assertThat(Vectors.sum(earned(plan, 1)) / Vectors.sum(plan)).isCloseTo(2.8, within(0.03));
    assertNear(plan, best(decision.explanation().marginal()[2]), 15);
    assertThat(decision.explanation().binding()).containsExactly("average_return");
  }

  @Test
  void floorsThatBreakTheAverageAreWarnedOf() {
    assertThat(
            withHistory("set: {total: 3000, min: 900}; objective: {average_return: 2.5}")
                .run
                .last()
                .warnings())
        .singleElement()
        .asString()
        .contains("objective.average_return");
  }

  @ParameterizedTest
  @CsvSource({"60, 60", "200, 0"})
  void anItemBelowItsLeastBudgetIsRaisedToItOnlyIfThatPays(double least, double wanted) {
    Decision decision =
        withHistory(TARGET.replace("3000", "3000, min_if_used: {a: " + least + "}")).run.last();
    assertThat(decision.amounts()[0]).isEqualTo(wanted);
    assertThat(decision.explanation().binding()).containsExactly("min_if_used:a");
  }

  @Test
  void equalItemsThatCannotAllBeOnShareTheTotalAmongThoseThatAre() {
    TestAccount account =
        new TestAccount(
            "set: {total: 250, min_if_used: 100}; forecast: {}; guard: {explore: 0}", SEPTEMBER);
    account.run.feed(
        report(SEPTEMBER, new double[] {100, 100, 100}, new double[] {300, 300, 300})
            .withPlanned(Amounts.inOrder(new double[] {100, 100, 100})));
    account.nextDay();
    assertThat(Arrays.stream(account.run.plan()).sorted().toArray())
        .containsExactly(new double[] {0, 125, 125}, within(1e-3));
  }

  @Test
  void curvesAreSolvedOnAPolytope() {
    String set =
        "set: {kind: polytope, max: 1000, constraints: [{weights: {b: 1, c: 2}, max: 350}]}";
    double[] plan = withHistory(set + "; forecast: {}; objective: {min_return: 2}").run.plan();
    // The constraint's price p solves 500 / (2 + p) + 1600 / (2 + 2p) = 650, so p is 0.715.
    assertNear(plan, new double[] {50, 84, 133}, 10);
  }

  @Test
  void aBusyDayIsALargerMarketAndNotABetterReturn() {
    TestAccount account = new TestAccount(TARGET, SEPTEMBER);
    Random random = new Random(2);
    account.run.learner.beginHistory();
    for (int day = 0; day < 70; day++) {
      double traffic = 0.6 + random.nextDouble();
      double size = traffic * (account.today % 7 == 2 ? 0.5 : 1);
      account.outlook(account.today, null, Map.of("traffic", traffic));
      account.spend(random.doubles(3, 40 * size, 450 * size).toArray(), size);
    }
    account.run.learner.endHistory(account.run.now);
    account.outlook(account.today, null, Map.of("traffic", 2.0));
    assertNear(
        account.run.last().base(), Arrays.stream(best(2)).map(amount -> 2 * amount).toArray(), 40);
    assertThat(account.run.last().expected().get(0).effects().get("traffic"))
        .isCloseTo(2 / 1.05, withinPercentage(10));
    long saturday = account.today + Math.floorMod(2 - account.today, 7);
    account.outlook(saturday, null, Map.of("traffic", 1.0));
    assertNear(
        account.run.learner.whatIf(List.of(), saturday, account.run.now).base(),
        Arrays.stream(best(2)).map(amount -> amount / 2).toArray(),
        15);
  }

  @Test
  void budgetsMakeUpForWhatAPlatformLeavesUnspent() {
    TestAccount account = withHistory(TARGET);
    for (int day = 0; day < 60; day++) {
      account.play(i -> account.plan(i) * (i == 1 ? 0.8 : 1));
    }
    assertThat(account.run.last().base()[1]).isCloseTo(150 / 0.8, withinPercentage(10));
  }

  @Test
  void aCampaignThatCannotSpendGetsLittleMoreUntilItCan() {
    TestAccount account = new TestAccount("set: {total: 400}; forecast: {}", SEPTEMBER);
    for (int day = 0; day < 20; day++) {
      account.play(i -> Math.min(account.plan(i), i == 2 ? 33 : 1e9));
    }
    assertThat(account.plan(2)).isBetween(30.0, 40.0);
    assertThat(account.run.last().explanation().binding()).contains("ceiling:c", "total");
    assertThat(account.run.last().explanation().worth())
        .isCloseTo(account.run.last().explanation().marginal()[1], withinPercentage(2));
    for (int day = 0; day < 25; day++) {
      account.play(account::plan);
    }
    assertThat(account.plan(2)).isGreaterThan(200);
  }

  @Test
  void jitterComesWhereSpendNeverVariedAndTheRangeShowsWhy() {
    TestAccount steady = new TestAccount(TARGET, SEPTEMBER);
    Random random = new Random(3);
    steady.run.learner.beginHistory();
    for (int day = 0; day < 60; day++) {
      double[] spent = best(2);
      steady.run.feed(
          report(
                  steady.today,
                  spent,
                  Arrays.stream(earned(spent, 1))
                      .map(mean -> mean * (1 + 0.1 * random.nextGaussian()))
                      .toArray())
              .withPlanned(Amounts.inOrder(spent)));
      steady.nextDay();
    }
    steady.run.learner.endHistory(steady.run.now);
    Decision unsure = steady.run.last();
    Decision sure = withHistory(TARGET).run.last();
    assertThat(Math.abs(unsure.amounts()[2] / unsure.base()[2] - 1)).isBetween(0.05, 0.3);
    assertThat(sure.amounts()).isEqualTo(sure.base());
    CurvePoint far = unsure.curves().get(1).get(7);

    assertThat((far.high() - far.low()) / far.mean()).isGreaterThan(0.15);

    CurvePoint near = sure.curves().get(2).get(4);
    assertThat((near.high() - near.low()) / near.mean()).isLessThan(0.03);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e200, 60_000})
  void oneWildOutcomeMovesNothing(double wild) {
    TestAccount account = withHistory(TARGET);
    double[] values = earned(best(2), 1);
    values[0] = wild;
    account.run.feed(report(SEPTEMBER, best(2), values));
    account.nextDay();
    assertNear(account.run.last().base(), best(2), 25);
    assertThat(account.run.last().warnings())
        .singleElement()
        .asString()
        .contains("'a' is far above");
  }

  @Test
  void rareLargeOutcomesAreTheMean() {
    TestLearner run =
        new TestLearner("items: [a, b, c, d]; set: {total: 4}; feedback: rewards; forecast: {}");
    Random random = new Random(4);
    double[] mean = new double[4];
    for (int round = 0; round < 260; round++) {
      double[] plan = run.plan();
      Vectors.addScaled(mean, round < 200 ? 0 : 1 / 60.0, plan);
      run.feed(
          IntStream.range(0, 4)
              .mapToDouble(
                  i ->
                      (i < 3 ? 1 : random.nextDouble() < 0.04 ? 100 : 0)
                          * -Math.expm1(-plan[i] / 2))
              .toArray());
    }
    // The best plan gives it 3.1, and the even split 1.
    assertThat(mean[3]).isGreaterThan(2);
  }

  @Test
  void aLevelThatFallsOvernightIsFollowedWithinAWeek() {
    TestAccount account = withHistory(TARGET);
    for (int day = 0; day < 7; day++) {
      double[] values = earned(account.run.plan(), 1);
      values[2] /= 2;
      account.run.feed(report(account.today, account.run.plan(), values));
      account.nextDay();
    }
    assertThat(account.run.last().base()[2]).isCloseTo(100, within(30.0));
  }

  @Test
  void totalsTellABusyWeekFromAReturnOnSpend() {
    double[] marginal = new double[2];
    for (int told = 0; told < 2; told++) {
      TestAccount account =
          new TestAccount(
              "feedback: totals; set: {total: 600, min: 200}; forecast: {seasons: none}",
              SEPTEMBER);
      Random random = new Random(5);
      account.run.learner.beginHistory();
      for (int day = 0; day < 200; day++) {
        double size = 0.5 + random.nextDouble();
        double[] spent = random.doubles(3, 100 * size, 300 * size).toArray();
        account.outlook(account.today, null, told == 1 ? Map.of("market", size) : Map.of());
        account.run.feed(
            Event.ofTotal(
                    5000 * size + Vectors.sum(earned(spent, size)) + 50 * random.nextGaussian())
                .withSpent(Amounts.inOrder(spent))
                .withPlanned(Amounts.inOrder(spent)));
        account.nextDay();
      }
      account.run.learner.endHistory(account.run.now);
      marginal[told] = Vectors.sum(account.run.last().explanation().marginal());
    }
    double truth = 1600 / 300.0;
    assertThat(marginal[1]).isCloseTo(truth, withinPercentage(15));
    assertThat(marginal[0]).isGreaterThan(2 * truth);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forecast: {}", "forecast: {lead: 2}", "feedback: totals; forecast: {}"})
  void restartsAndQuestionsChangeNoDecision(String keys) {
    List<List<String>> transcripts = new ArrayList<>();
    for (boolean disturbed : new boolean[] {false, true}) {
      TestAccount account =
          new TestAccount(
              keys
                  + "; set: {total: 900, min_if_used: 20}; pace: {total: 3000, per: week}; reports:"
                  + " {mode: replace, matures: 3d}; guard: {max_change: 0.2}",
              SEPTEMBER);
      Map<Long, double[]> played = new TreeMap<>();
      for (int day = 0; day < 9; day++) {
        played.put(account.today, account.run.learner.played());
        account.outlook(account.today + 1, null, Map.of("x", day % 3.0));
        account.nextDay();
        for (long past = Math.max(SEPTEMBER, account.today - 3); past < account.today; past++) {
          double[] values = earned(played.get(past), 1);
          Vectors.scale(values, (account.today - past) / 3.0);
          account.run.feed(
              keys.contains("totals")
                  ? Event.ofTotal(Vectors.sum(values)).withTime(past * DAY)
                  : report(past, played.get(past), values));
          if (disturbed && past % 2 == 0) {
            account.run.learner.whatIf(List.of(), account.today + 4, account.run.now);
            account.run.restart();
          }
        }
      }
      transcripts.add(account.run.transcript());
    }
    assertThat(transcripts.get(1)).hasSizeGreaterThan(30).isEqualTo(transcripts.get(0));
  }

  @Test
  void itemsThatStayKeepTheirCurvesAndANewOneIsTried() {
    TestAccount account = withHistory(TARGET);
    account.run.revise(TestAccount.spec(TARGET).replace("[a, b, c]", "[new, c, b]"));
    account.run.restart();
    double[] base = account.run.learner.decision().base();
    assertThat(base[0]).isGreaterThan(20);
    assertNear(Arrays.copyOfRange(base, 1, 3), new double[] {300, 150}, 10);
  }

  @Test
  void aLearnerThatGainsAForecastKeepsItsPeriodsAndOneThatLosesItKeepsItsPlan() {
    String plain = "set: {total: 500}";
    TestAccount account = withHistory(plain);
    account.run.revise(TestAccount.spec(plain + "; forecast: {}"));
    assertNear(account.run.last().base(), best(2), 10);
    account.run.revise(TestAccount.spec(plain));
    assertNear(account.run.last().base(), best(2), 15);
  }

  @Test
  void aHistoryGivesTheFirstPlanHoweverLongAgoItWas() {
    Learner taught = withHistory(TARGET).run.learner;
    Learner later =
        Learner.create(
            taught.spec(),
            "test",
            new Pages.InMemory(),
            learner -> {},
            (SEPTEMBER + 700) * DAY,
            taught.endPretraining());
    assertNear(later.base(), best(2), 10);
  }

  @Test
  void maxChangeIsMeasuredFromTheLastRoundHoweverOftenAPlanIsCorrected() {
    TestAccount account =
        withHistory(TARGET + "; reports: {mode: replace}; guard: {max_change: 0.01}");
    double[] spent = {500, 500, 500};
    for (int report = 1; report <= 3; report++) {
      account.run.feed(
          report(SEPTEMBER - 1, spent, earned(spent, 1 + report / 100.0))
              .withPlanned(Amounts.inOrder(spent)));
      assertNear(account.run.plan(), new double[] {470, 470, 470}, 1e-6);
    }
  }
}

package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestAccount.DAY;
import static dev.pobga.core.internal.learner.TestAccount.SEPTEMBER;
import static dev.pobga.core.internal.learner.TestAccount.best;
import static dev.pobga.core.internal.learner.TestAccount.earned;
import static dev.pobga.core.internal.learner.TestAccount.report;
import static dev.pobga.core.internal.learner.TestAccount.withHistory;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaceTest {
  private static final String MONTH = "set: {total: 1000}; pace: {total: 9000, per: month}";

  private static double spendMonth(TestAccount account, double... rates) {
    Random random = new Random(1);
    double spent = 0;
    while (account.today < SEPTEMBER + 30) {
      assertThat(account.run.last().pace().spent()).isCloseTo(spent, within(1e-6));
      spent +=
          Vectors.sum(
              account.play(i -> account.plan(i) * rates[i] * (1 + 0.05 * random.nextGaussian())));
    }
    return spent;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "; forecast: {}",
        "; reward: {model: saturation, scale: 300}",
        "; reward: {model: demand}; forecast: {}"
      })
  void aMonthEndsOnItsBudgetWhateverThePlatformsSpend(String more) {
    TestAccount account = new TestAccount(MONTH + more, SEPTEMBER);
    assertThat(spendMonth(account, 1.2, 1.1, 0.8)).isCloseTo(9000, withinPercentage(0.7));
    assertThat(account.run.last().pace().left()).isEqualTo(9000);
    assertThat(account.run.last().pace().from()).isEqualTo((SEPTEMBER + 30) * DAY);
  }

  @Test
  void theDecisionSaysWhetherTheBudgetWillBeUsed() {
    Decision tight = withHistory(MONTH + "; objective: {min_return: 2}").run.last();
    assertThat(tight.pace().allowance()).isCloseTo(300, within(1e-6));
    assertThat(tight.pace().willBeUsed()).isTrue();
    assertThat(tight.explanation().binding()).containsExactly("total", "pace");

    Decision loose =
        withHistory(MONTH.replace("9000", "24000") + "; objective: {min_return: 2}").run.last();
    assertThat(loose.amounts()).containsExactly(best(2), within(10.0));
    assertThat(loose.pace().unused()).isCloseTo(24000 - 30 * 500, withinPercentage(4));
    assertThat(loose.pace().willBeUsed()).isFalse();
  }

  @Test
  void whatLaterRoundsCannotUseIsSpentNow() {
    TestAccount account = withHistory(MONTH);
    for (int day = 10; day < 30; day++) {
      account.outlook(SEPTEMBER + day, day < 20 ? 0.0 : 100.0, Map.of());
    }
    assertThat(Vectors.sum(account.run.plan())).isCloseTo(800, within(1e-3));
  }

  @Test
  void aBusyDayThatIsComingIsSavedFor() {
    TestAccount account = new TestAccount(MONTH, SEPTEMBER - 60);
    Random random = new Random(2);
    account.run.learner.beginHistory();
    while (account.today < SEPTEMBER) {
      double size = 0.5 + random.nextDouble();
      account.outlook(account.today, null, Map.of("traffic", size));
      double[] spent = random.doubles(3, 40, 400).toArray();
      account.run.feed(
          report(account.today, spent, earned(spent, size)).withPlanned(Amounts.inOrder(spent)));
      account.nextDay();
    }
    for (int day = 0; day < 30; day++) {
      account.outlook(SEPTEMBER + day, null, Map.of("traffic", day < 20 ? 1.0 : 2.0));
    }
    account.run.learner.endHistory(account.run.now);
    assertThat(account.run.last().pace().allowance()).isCloseTo(9000 / 40.0, withinPercentage(3));
    Decision busy = account.run.learner.whatIf(List.of(), SEPTEMBER + 25, account.run.now);
    assertThat(Vectors.sum(busy.amounts())).isCloseTo(9000 / 20.0, withinPercentage(3));
  }

  @Test
  void aDayThatIsNotYetReportedCountsAsItsPlan() {
    TestAccount account = withHistory(MONTH + "; reports: {mode: replace}");
    account.nextDay();
    assertThat(account.run.last().pace().spent()).isCloseTo(300, within(1e-3));
    account.run.feed(
        new Event(
            null,
            null,
            Amounts.inOrder(new double[] {100, 200, 300}),
            null,
            null,
            SEPTEMBER * DAY,
            null));
    assertThat(account.run.last().pace().left()).isEqualTo(8400);
  }

  @Test
  void aCampaignThatIsLeftOutIsWaitedForAndThenTakenToHaveSpentNothing() {
    TestAccount account = withHistory(MONTH);
    account.spend(new double[] {100, 100, 100}, 1);
    for (int day = 1; day <= 7; day++) {
      account.run.feed(
          Event.of(Amounts.byName(Map.of("a", 200, "b", 300)))
              .withSpent(Amounts.byName(Map.of("a", 100, "b", 100))));
      account.nextDay();
      assertThat(account.run.last().pace().spent()).isEqualTo(300 + day * (day <= 3 ? 300 : 200));
    }
    assertThat(account.run.last().warnings())
        .singleElement()
        .asString()
        .contains("'c', which spent nothing");
  }

  @Test
  void plansThatAreFixedAheadUseUpTheBudgetToo() {
    TestAccount account = withHistory(MONTH + "; forecast: {lead: 2}");
    double spent = 0;
    while (account.today < SEPTEMBER + 30) {
      spent += Vectors.sum(account.spend(account.run.learner.played(), 1));
    }
    assertThat(spent).isCloseTo(9000, withinPercentage(0.5));
  }

  @Test
  void aBudgetThatIsSpentClosesTheMonthAndFloorsWinUntilThen() {
    TestAccount account = withHistory(MONTH.replace("1000", "1000, min: 20"));
    account.play(i -> 2900);
    assertThat(account.run.plan()).containsExactly(new double[] {20, 20, 20}, within(1e-6));
    assertThat(account.run.last().warnings())
        .anyMatch(warning -> warning.contains("the floors need more"));
    account.play(i -> 200);
    assertThat(account.run.plan()).containsOnly(0);
    assertThat(account.run.last().pace().left()).isEqualTo(-300);
  }

  @Test
  void whatIsNotKnownOfTheBudgetIsWarnedOf() {
    Decision decision =
        new TestAccount(MONTH.replace("9000", "{2026-08: 6000, 2026-10: 1}"), SEPTEMBER + 10)
            .run.last();
    assertThat(decision.pace().allowance()).isCloseTo(300, within(1e-9));
    assertThat(decision.warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.contains("no budget for the month from 2026-09-01"))
        .anyMatch(warning -> warning.contains("10 of this month's earlier rounds"));
  }

  @ParameterizedTest
  @CsvSource({
    "week, 2026-W36, 6",
    "week, 2026-08-31, 6",
    "quarter, 2026-Q3, 30",
    "month, 2026-09-01, 30"
  })
  void termsAreNamedInSeveralWays(String per, String name, int daysLeft) {
    Decision decision =
        new TestAccount(
                "set: {total: 1e6}; pace: {per: %s, total: {2020-%s: 1, %s: 600}}"
                    .formatted(per, per.equals("week") ? "W02" : "01-01", name),
                SEPTEMBER)
            .run.last();
    assertThat(decision.pace().allowance()).isCloseTo(600.0 / daysLeft, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pace: {total: 9, per: month} | rounds that have dates",
        "algorithm: {every: day}; pace: {total: 9} | pace.per: missing",
        "algorithm: {every: day}; pace: {total: {2026-13: 9}, per: month} | does not name a month",
        "algorithm: {every: day}; pace: {total: {2026-09-02: 9}, per: week} | does not name a week",
        "algorithm: {every: day}; pace: {total: {2026-09: 9, 2026-09-01: 8}, per: month} | given"
            + " twice",
        "algorithm: {every: month}; pace: {total: 9, per: week} | shorter than a round",
        "algorithm: {every: hour}; pace: {total: 9, per: month} | late_blocks: 744",
      })
  void whatCannotWorkIsRefused(String keys, String message) {
    assertThatThrownBy(
            () -> TestLearner.spec("items: [a, b]; set: {total: 9}; feedback: rewards; " + keys))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}

package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestAccount.DAY;
import static dev.pobga.core.internal.learner.TestAccount.SEPTEMBER;
import static dev.pobga.core.internal.learner.TestAccount.best;
import static dev.pobga.core.internal.learner.TestAccount.earned;
import static dev.pobga.core.internal.learner.TestAccount.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportsTest {
  private static final String RESTATED =
      "set: {total: 3000}; objective: {min_return: 2}; reports: {mode: replace, matures: 4d}";
  private static final double[] SHARES = {0, 0.2, 0.5, 0.9, 1};

  private static double[] spentOn(long day) {
    return new Random(SeededRandom.hash("" + day)).doubles(3, 40, 500).toArray();
  }

  private static Event restated(long day, long morning, double share) {
    double[] values = earned(spentOn(day), 1);
    Vectors.scale(values, share);
    return report(day, spentOn(day), values)
        .withPlanned(Amounts.inOrder(spentOn(day)))
        .withReported(morning * DAY);
  }

  private static TestAccount afterMornings(String keys, int mornings, int daysBack) {
    TestAccount account = new TestAccount(keys, SEPTEMBER);
    for (long morning = SEPTEMBER + 1; morning <= SEPTEMBER + mornings; morning++) {
      for (long day = Math.max(SEPTEMBER, morning - daysBack); day < morning; day++) {
        int age = (int) (morning - day);
        Event event =
            restated(
                day,
                morning,
                keys.contains("replace") ? SHARES[age] : SHARES[age] - SHARES[age - 1]);
        account.run.feed(
            keys.contains("replace") || age == 1
                ? event
                : Event.of(event.values()).withTime(day * DAY).withReported(morning * DAY));
      }
      account.nextDay();
    }
    return account;
  }

  @ParameterizedTest
  @ValueSource(strings = {"replace", "add"})
  void youngReportsCountForWhatTheyAreWorth(String mode) {
    Decision decision = afterMornings(RESTATED.replace("replace", mode), 14, 4).run.last();
    assertThat(decision.base()).containsExactly(best(2), within(15.0));
    assertThat(decision.warnings()).isEmpty();
  }

  @Test
  void exportsThatNeverReachTheFinalFigureAreWarnedOf() {
    assertThat(afterMornings(RESTATED, 8, 2).run.last().warnings())
        .singleElement()
        .asString()
        .contains("is a guess", "reports.matures");
  }

  @Test
  void aRepeatedOrOvertakenReportChangesNothing() {
    TestAccount account = afterMornings(RESTATED, 6, 4);
    List<String> before = account.run.transcript();
    assertThat(account.run.feed(restated(account.today - 2, account.today, SHARES[2]))).isFalse();
    assertThat(account.run.feed(restated(account.today - 2, account.today - 1, SHARES[1])))
        .isFalse();
    assertThat(account.run.transcript()).isEqualTo(before);
    assertThat(account.run.learner.counts().repeated()).isEqualTo(2);
  }

  @Test
  void aReportAfterTheCloseCorrectsThePlanToWhatItWouldHaveBeen() {
    TestAccount onTime = afterMornings(RESTATED, 7, 4);
    TestAccount late = afterMornings(RESTATED, 6, 4);
    late.nextDay();
    double[] uncorrected = late.run.plan();
    for (int age = 4; age >= 1; age--) {
      late.run.feed(restated(late.today - age, late.today, SHARES[age]));
    }
    assertThat(late.run.last().reason()).isEqualTo(Reason.REPORT);
    assertThat(late.run.plan()).isEqualTo(onTime.run.plan()).isNotEqualTo(uncorrected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "; forecast: {}"})
  void restatedDemandReplacesOnlyTheItemsThatItNames(String more) {
    String keys = "set: {total: 30}; reward: {model: demand}; reports: {mode: replace}" + more;
    TestAccount restated = new TestAccount(keys, SEPTEMBER);
    TestAccount once = new TestAccount(keys, SEPTEMBER);
    for (int day = 0; day < 10; day++) {
      restated.run.feed(90, 5, 2);
      restated.run.feed(Event.of(Amounts.byName(Map.of("a", 20))));
      restated.run.restart();
      restated.nextDay();
      once.run.feed(20, 5, 2);
      once.nextDay();
    }
    assertThat(restated.run.plan()).isEqualTo(once.run.plan());
    assertThat(once.plan(0)).isGreaterThan(15);
    once.run.feed(Event.of(1, 25, 2).withTime((once.today - 1) * DAY));
    assertThat(once.run.last().reason()).isEqualTo(Reason.REPORT);
  }

  @Test
  void spendWithNoOutcomeEarnedNothingWhereTheSpecSaysSo() {
    double[] planned = new double[2];
    for (int zero = 0; zero < 2; zero++) {
      TestAccount account =
          new TestAccount(
              "set: {total: 3000}; forecast: {}; objective: {min_return: 2}"
                  + (zero == 1 ? "; reports: {blank: zero}" : ""),
              SEPTEMBER);
      for (int day = 0; day < 30; day++) {
        double[] values = earned(spentOn(day), 1);
        values[2] = day % 2 == 0 ? Double.NaN : 2 * values[2];
        account.run.feed(
            Event.of(Amounts.reported(account.run.learner.spec().items(), values))
                .withSpent(Amounts.inOrder(spentOn(day)))
                .withPlanned(Amounts.inOrder(spentOn(day))));
        account.nextDay();
      }
      planned[zero] = account.run.last().base()[2];
    }
    assertThat(planned[0]).isGreaterThan(550);
    assertThat(planned[1]).isBetween(150.0, 450.0);
  }

  @Test
  void aTimeOfReportingInTheWrongUnitIsRejected() {
    TestAccount account = new TestAccount(RESTATED, SEPTEMBER);
    for (long reported : new long[] {SEPTEMBER * DAY / 1000, SEPTEMBER * DAY * 1000}) {
      assertThatThrownBy(() -> account.run.feed(restated(SEPTEMBER, 0, 1).withReported(reported)))
          .hasMessageContaining("'reported' is")
          .hasMessageContaining("milliseconds");
    }
  }

  @Test
  void aDayInWhichTheSpecChangedIsPairedWithWhatWasInForce() {
    String keys =
        "set: {total: %d, spend: exactly}; guard: {explore: 0}; pace: {total: 1e6, per: month}";
    TestAccount account = new TestAccount(keys.formatted(300), SEPTEMBER - 1);
    account.nextDay();
    account.run.now = SEPTEMBER * DAY + DAY / 2;
    account.run.revise(TestAccount.spec(keys.formatted(900)));
    account.run.restart();
    account.run.feed(200, 200, 200);
    account.nextDay();
    assertThat(account.run.last().pace().spent()).isCloseTo(600, within(1e-6));
    assertThat(account.run.learner.curves().ordinary().earnedBy(0, 200))
        .isCloseTo(200, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "feedback: rewards; reports: {matures: 7d} | only under a calendar",
        "feedback: rewards; algorithm: {every: hour}; reports: {matures: 7d} | Raise"
            + " algorithm.late_blocks",
        "reward: {model: demand}; algorithm: {every: day}; reports: {matures: 7d} | only the"
            + " outcomes",
        "reward: {model: demand}; reports: {blank: zero} | spend with no outcome",
        "feedback: rewards; reports: {mode: overwrite} | is not known here",
        "reward: {model: demand}; objective: {average_return: 2} | needs the curves",
        "feedback: rewards; algorithm: {block: 5}; objective: {average_return: 2} | a block must be"
            + " one round",
      })
  void whatCannotWorkIsRefused(String keys, String message) {
    assertThatThrownBy(() -> TestLearner.spec("items: [a, b]; set: {total: 9}; " + keys))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}

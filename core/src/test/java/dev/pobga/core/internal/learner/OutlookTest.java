package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestShops.DAY;
import static dev.pobga.core.internal.learner.TestShops.FIRST_DAY;
import static dev.pobga.core.internal.learner.TestShops.announce;
import static dev.pobga.core.internal.learner.TestShops.close;
import static dev.pobga.core.internal.learner.TestShops.date;
import static dev.pobga.core.internal.learner.TestShops.demand;
import static dev.pobga.core.internal.learner.TestShops.feature;
import static dev.pobga.core.internal.learner.TestShops.learner;
import static dev.pobga.core.internal.learner.TestShops.max;
import static dev.pobga.core.internal.learner.TestShops.play;
import static dev.pobga.core.internal.learner.TestShops.total;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class OutlookTest {
  private static final String DAILY =
      "set: {total: 100, spend: exactly, min: 2, max: {d: 30}}; reward: {model: demand}; algorithm:"
          + " {every: day}";

  private static Outlook standing(Double total) {
    return new Outlook(null, null, null, total, null, null, Map.of());
  }

  static Stream<Arguments> closures() {
    return Stream.of(
            DAILY,
            DAILY + "; guard: {max_change: 0.05}",
            DAILY + "; forecast: {}",
            DAILY + "; forecast: {lead: 2}; guard: {max_change: 0.2}",
            DAILY.replace("demand", "demand, censored: true") + "; forecast: {}")
        .flatMap(
            spec ->
                Stream.of(Arguments.of(spec, max(80, "a", 0)), Arguments.of(spec, total(80, 0))));
  }

  /** A closed shop sells nothing, and may or may not still count the customers who came. */
  @ParameterizedTest
  @MethodSource("closures")
  void afterAClosedRoundThePlanIsAsItWouldHaveBeen(String spec, Outlook closure) {
    for (boolean counts : List.of(true, false)) {
      TestLearner open = learner(spec);
      TestLearner closed = learner(spec);
      announce(closed, closure);
      double[][] demand = demand(84, 0, 1);
      for (int day = 0; day < demand.length; day++) {
        double[] would = play(open, demand[day]);
        double[] plan = closed.learner.played();
        for (int i = 0; !counts && i < 4; i++) {
          demand[day][i] = plan[i] == 0 ? 0 : demand[day][i];
        }
        play(closed, demand[day]);
        if (day == 80) {
          assertThat(plan[0]).isZero();
          assertThat(Vectors.sum(plan)).isCloseTo(closure.total() == null ? 100 : 0, within(1e-9));
        } else {
          // Without a forecast one day's step is itself about 5% of the total, and it is missed.
          double near = counts || spec.contains("forecast") ? 2 : 6;
          assertThat(plan).as("day %d, %s", day, counts).containsExactly(would, within(near));
        }
      }
    }
  }

  @Test
  void limitsAreReplacedUpwardsTooAndALaterOutlookWinsFieldByField() {
    TestLearner tested = learner(DAILY);
    announce(tested, total(1, 50));
    announce(tested, max(1, "a", 5));
    announce(tested, total(1, 305));
    announce(tested, max(1, "d", 100));
    assertThat(tested.decisions).hasSize(1);
    assertThat(tested.learner.outlooksWaiting()).isEqualTo(1);
    close(tested);
    assertThat(tested.plan()).containsExactly(new double[] {5, 100, 100, 100}, within(1e-6));
    assertThat(tested.last().explanation().binding()).containsExactly("total", "max:a", "max:d");
    close(tested);
    assertThat(tested.plan()).containsExactly(25, 25, 25, 25);
  }

  @Test
  void aPublishedPlanIsCorrectedOnceAndTheFurthestDecisionStaysLast() {
    TestLearner tested = learner(DAILY + "; forecast: {lead: 2}");
    double[] furthest = tested.plan();
    announce(tested, total(1, 40));
    announce(tested, total(1, 40));
    assertThat(tested.decisions.subList(3, tested.decisions.size()))
        .extracting(
            d ->
                d.period() / DAY
                    - FIRST_DAY
                    + " "
                    + d.reason()
                    + " "
                    + Math.round(Vectors.sum(d.amounts())))
        .containsExactly("1 OUTLOOK 40", "2 OUTLOOK 100");
    assertThat(tested.plan()).isEqualTo(furthest);
    close(tested);
    assertThat(Vectors.sum(tested.learner.played())).isCloseTo(40, within(1e-9));
  }

  @Test
  void aStandingOutlookHoldsUntilTheNextAndADatedOneGoesOverIt() {
    TestLearner tested = learner(DAILY);
    announce(tested, new Outlook(date(2), date(3), null, 80.0, null, null, Map.of()));
    announce(tested, standing(60.0));
    for (double total : new double[] {60, 60, 80, 80, 60}) {
      tested.restart();
      assertThat(Vectors.sum(play(tested, 9, 9, 9, 9))).isCloseTo(total, within(1e-9));
    }
    announce(tested, standing(null));
    assertThat(Vectors.sum(tested.plan())).isCloseTo(100, within(1e-9));
  }

  @Test
  void withoutACalendarAnOutlookNamesItsEvent() {
    TestLearner tested = learner("set: {total: 100}; feedback: rewards");
    announce(tested, new Outlook(null, null, 2L, 10.0, null, null, Map.of()));
    for (double total : new double[] {100, 10, 100}) {
      assertThat(Vectors.sum(play(tested, 1, 1, 1, 1))).isCloseTo(total, within(1e-6));
    }
    assertThatThrownBy(() -> announce(tested, total(1, 5))).hasMessageContaining("no calendar");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            total(3, 7),
            "for 2026-01-08 cannot be met: the minimums of 'a', 'b', 'c', 'd' cost more than the"
                + " total allows: 8 > 7"),
        Arguments.of(max(0, "a", 1), "'a' has min 2 above its max 1"),
        Arguments.of(max(0, "z", 1), "'max' names 'z', which is not an item"),
        Arguments.of(total(0, -1), "'total' is -1"),
        Arguments.of(feature(0, "rain", "a", Double.NaN), "feature 'rain' is NaN"),
        Arguments.of(total(1001, 50), "more than 1,000 rounds ahead"),
        Arguments.of(total(-101, 50), "too old"),
        Arguments.of(standing(20.0), "for 2026-01-14 cannot be met"),
        Arguments.of(
            new Outlook("27/12/2026", null, null, 50.0, null, null, Map.of()),
            "'time' is '27/12/2026', which is not a time"),
        Arguments.of(new Outlook("20261227", null, null, 50.0, null, null, Map.of()), "too old"),
        Arguments.of(
            new Outlook(date(5), date(4), null, 50.0, null, null, Map.of()), "'until' is before"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultyOutlookIsRejectedWithItsReasonAndLeavesNoTrace(Outlook faulty, String reason) {
    TestLearner tested = learner(DAILY + "; forecast: {}");
    TestLearner spared = learner(DAILY + "; forecast: {}");
    for (TestLearner each : List.of(tested, spared)) {
      announce(
          each,
          new Outlook(
              date(9), null, null, null, Amounts.inOrder(new double[] {10}), null, Map.of()));
    }
    assertThatThrownBy(() -> announce(tested, faulty)).hasMessageContaining(reason);
    for (double[] day : demand(11, 0, 1)) {
      play(tested, day);
      play(spared, day);
    }
    assertThat(tested.transcript()).isEqualTo(spared.transcript());
  }

  @Test
  void featuresAndNetworksHaveLimits() {
    TestLearner tested = learner(DAILY);
    for (int n = 0; n < 20; n++) {
      announce(tested, feature(1, "f" + n, "a", 1));
    }
    assertThatThrownBy(() -> announce(tested, feature(1, "more", "a", 1)))
        .hasMessageContaining("can have 20 features, and 'more' would be one more");
    Learner agent =
        Learner.inMemory(
            TestLearner.spec(TestShops.ITEMS + DAILY + "; network: {agents: 2}"), "test@1", null);
    assertThatThrownBy(() -> agent.accept(new Input.NewOutlook(standing(50.0)), 0))
        .hasMessageContaining("a network takes no outlooks");
  }

  @Test
  void aRevisionThatBreaksAnOutlookKeepsItsTotalAndSaysSo() {
    TestLearner tested = learner(DAILY);
    announce(tested, total(0, 20));
    tested.revise(TestShops.ITEMS + DAILY.replace("min: 2", "min: 10"));
    assertThat(Vectors.sum(tested.plan())).isCloseTo(20, within(1e-9));
    assertThat(tested.last().warnings())
        .singleElement()
        .asString()
        .contains("cannot be met in full");
  }

  @Test
  void whatIfGivesThePlanThatTheOutlookWouldAndChangesNothing() {
    TestLearner asked = learner(DAILY + "; forecast: {}");
    TestLearner told = learner(DAILY + "; forecast: {}");
    TestLearner spared = learner(DAILY + "; forecast: {}");
    for (double[] day : demand(30, 0.5, 1)) {
      Stream.of(asked, told, spared).forEach(each -> play(each, day));
    }
    announce(told, total(30, 70));
    assertThat(asked.learner.whatIf(List.of(total(30, 70)), FIRST_DAY + 30, asked.now).amounts())
        .isEqualTo(told.plan());
    Decision saturday = asked.learner.whatIf(List.of(), FIRST_DAY + 33, asked.now);
    assertThat(saturday.period()).isEqualTo((FIRST_DAY + 33) * DAY);
    assertThat(saturday.amounts()[1]).isGreaterThan(1.5 * asked.plan()[1]);
    Stream.of(asked, spared).forEach(each -> play(each, 9, 9, 9, 9));
    assertThat(asked.transcript()).isEqualTo(spared.transcript());
  }

  @Test
  void aLearnersOwnClockMovesOnlyWhenItsSenderMovesIt() {
    TestLearner wall = learner(DAILY + "; forecast: {lead: 1}");
    TestLearner own =
        new TestLearner(
            TestShops.ITEMS
                + DAILY.replace("day", "day, clock_from: " + date(0))
                + "; forecast: {lead: 1}",
            99_999 * DAY);
    for (double[] day : demand(10, 0.5, 1)) {
      own.feed(day);
      own.learner.accept(Input.TICK, own.now);
      own.feed(Event.ofClock(wall.learner.deadline()));
      play(wall, day);
      own.restart();
    }
    assertThat(own.transcript()).isEqualTo(wall.transcript());
    assertThatThrownBy(() -> own.feed(Event.ofClock(own.now)))
        .hasMessageContaining("at most 1,000 periods");
  }
}

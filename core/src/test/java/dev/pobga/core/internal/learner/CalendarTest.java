package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Amounts;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarTest {
  private static final ZoneId PARIS = ZoneId.of("Europe/Paris");
  private static final String SPEC =
      "items: [a, b]; set: {total: 48}; feedback: rewards; algorithm: {every: day, timezone:"
          + " Europe/Paris, grace: 2h, late_blocks: 40}";
  private static final long HOUR = 3_600_000;

  /** The clocks go forward on the 29th. */
  private static long at(int dayOfMarch, int hour) {
    return LocalDate.of(2026, 3, 1)
        .plusDays(dayOfMarch - 1)
        .atTime(hour, 0)
        .atZone(PARIS)
        .toInstant()
        .toEpochMilli();
  }

  private static TestLearner startedOn(int day, String spec) {
    return new TestLearner(spec, at(day, 0));
  }

  private static void pass(TestLearner tested, long time) {
    tested.now = time;
    tested.learner.accept(Input.TICK, time);
    tested.restart();
  }

  @Test
  void aDayClosesAfterItsGraceInTheUsersZone() {
    TestLearner tested = startedOn(28, SPEC);
    assertThat(tested.learner.deadline()).isEqualTo(at(29, 0) + 2 * HOUR);
    pass(tested, at(29, 1));
    assertThat(tested.decisions).hasSize(1);
    pass(tested, at(29, 3));
    assertThat(tested.last().reason()).isEqualTo(Reason.PERIOD);
    assertThat(tested.learner.deadline()).isEqualTo(at(29, 0) + (23 + 2) * HOUR);
    pass(tested, at(40, 12));
    assertThat(tested.decisions).hasSize(3);
  }

  @Test
  void hourlyReportsAreSummedIntoTheirOwnDays() {
    TestLearner hourly = startedOn(2, SPEC);
    TestLearner daily = startedOn(2, SPEC);
    for (long hour = at(2, 0); hour < at(6, 0); hour += HOUR) {
      // Each report comes 90 minutes late, and the next day's first comes within the grace.
      pass(hourly, hour + 3 * HOUR / 2);
      hourly.feed(Event.of(Amounts.byName(Map.of("a", 1))).withTime(hour));
      hourly.feed(Event.of(Amounts.byName(Map.of("b", 0.25))).withTime(hour));
    }
    pass(hourly, at(6, 2));
    for (int day = 2; day < 6; day++) {
      daily.feed(Event.of(24, 6).withBlock(daily.learner.block()));
      pass(daily, at(day + 1, 2));
    }
    assertThat(hourly.decisions)
        .extracting(Decision::amounts)
        .containsExactlyElementsOf(daily.decisions.stream().map(Decision::amounts).toList());
    assertThat(hourly.closed)
        .extracting(ClosedBlock::earned)
        .containsExactly(30.0, 30.0, 30.0, 30.0);
  }

  @Test
  void aLateHourIsAddedToItsDayAndNotTakenForOne() {
    TestLearner late = startedOn(2, SPEC);
    TestLearner prompt = startedOn(2, SPEC);
    late.feed(23, 5);
    prompt.feed(24, 6);
    for (TestLearner tested : List.of(late, prompt)) {
      pass(tested, at(3, 2));
    }
    late.feed(Event.of(1, 1).withTime(at(2, 23)));
    pass(late, at(4, 2));
    assertThat(late.learner.fit().curves().heights())
        .containsExactly(prompt.learner.fit().curves().heights());
  }

  @ParameterizedTest
  @ValueSource(strings = {"feedback: rewards", "reward: {model: demand}"})
  void aBackFillChangesThePlanOnceAtTheNextClose(String kind) {
    TestLearner tested = startedOn(31, SPEC.replace("feedback: rewards", kind));
    for (int day = 1; day < 31; day++) {
      double a = 10 + day;
      tested.feed(
          Event.of(9 * Math.sqrt(a), Math.sqrt(48 - a))
              .withSpent(Amounts.inOrder(new double[] {a, 48 - a}))
              .withTime(at(day, 12)));
      pass(tested, tested.now + 1000);
    }
    assertThat(tested.decisions).hasSize(1);
    pass(tested, at(32, 2));
    assertThat(tested.decisions).hasSize(2);
    assertThat(tested.plan()[0]).isGreaterThan(40);
  }

  @Test
  void whatIsLearntOutlivesTheDaysThatAreKept() {
    TestLearner tested = startedOn(2, SPEC.replace("40", "3"));
    tested.feed(24, 6);
    for (int day = 3; day < 10; day++) {
      pass(tested, at(day, 2));
    }
    double before = tested.learner.fit().curves().at(1, 24);
    tested.feed(Event.of(Amounts.byName(Map.of("a", 20))).withTime(at(8, 12)));
    pass(tested, at(10, 2));
    assertThat(tested.learner.fit().curves().at(1, 24)).isPositive().isEqualTo(before);
  }

  @Test
  void timesOutOfReachAreRejectedAndLeaveNoTrace() {
    TestLearner tested = startedOn(20, SPEC);
    assertThatThrownBy(() -> tested.feed(Event.of(1, 1).withTime(at(-30, 0))))
        .hasMessageContaining("too old");
    assertThatThrownBy(() -> tested.feed(Event.of(1, 1).withTime(at(19, 0))))
        .hasMessageContaining("too old to pair");
    assertThatThrownBy(() -> tested.feed(Event.of(1, 1).withTime(at(20, 0) * 1000)))
        .hasMessageContaining("in the future");
    pass(tested, at(21, 2));
    assertThat(tested.learner.counts().used()).isZero();
    assertThat(tested.learner.fit().knows(0)).isFalse();
  }

  @Test
  void observationsFromBeforeTheFirstPlanNeedNoSpend() {
    TestLearner tested =
        startedOn(
            20,
            SPEC.replace(
                "feedback: rewards",
                "reward: {model: saturation, scale: 24}; guard: {max_change: 0.5}"));
    tested.feed(Event.of(48, 24).withTime(at(10, 0)));
    pass(tested, at(21, 2));
    assertThat(tested.last().explanation().marginal())
        .containsExactly(new double[] {2 / Math.E, 1 / Math.E}, within(1e-9));
  }

  /** Agent 1 starts with nothing for a, and its neighbour with everything. */
  @Test
  void anAgentTakesItsGradientAtItsOwnPointBeforeItMixes() {
    String spec =
        "items: [a, b]; set: {total: 8}; reward: {model: demand}; network: {agents: 2}; algorithm:"
            + " {%s, schedule: fixed, eta: 1, epsilon: 1, projection: exact, boost: false, start:"
            + " {a: %d}}";
    for (String blocks : List.of("block: 1", "every: day")) {
      TestNetwork network = new TestNetwork(TestLearner.spec(spec.formatted(blocks, 8)));
      network.undelivered.clear();
      network.create(TestLearner.spec(spec.formatted(blocks, 0)), "1");
      network.create(TestLearner.spec(spec.formatted(blocks, 8)), "2");
      network.settle();
      Learner first = network.agents.get("1").learner;
      first.accept(Event.of(3, 0), 0);
      first.accept(Input.TICK, 30 * HOUR);
      // Demand of 3 is above its own 0, though below the mixed 4, so it steps up from 4.
      assertThat(first.plan()).as(blocks).containsExactly(5, 0);
    }
  }
}

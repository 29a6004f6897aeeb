package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VirtualClockTest {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  private static final long START = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final String DAILY = "algorithm: {every: day, timezone: UTC, grace: 2h}";

  private static SpecFile spec(String keys) {
    return SpecFile.parse(
        "spec",
        "{learner: x, items: [a, b], set: {total: 10}, reward: {model: demand}, " + keys + "}");
  }

  private static LocalDriver driver(String keys) {
    return new LocalDriver(spec(keys).resolve(), Map.of(), START);
  }

  @Test
  void aCalendarClosesEveryPeriodThatPassesOnceItsGraceIsOver() {
    assertThat(blockAt(START + DAY + 2 * HOUR - 1)).isEqualTo(1);
    assertThat(blockAt(START + DAY + 2 * HOUR)).isEqualTo(2);
    assertThat(blockAt(START + 5 * DAY + 2 * HOUR)).isEqualTo(6);
  }

  private static long blockAt(long time) {
    LocalDriver driver = driver(DAILY);
    driver.advanceTo(time);
    return driver.next(0).block();
  }

  @Test
  void maxWaitClosesAPartlyFilledBlockCountingFromItsFirstEvent() {
    for (long waited : new long[] {HOUR - 1, HOUR}) {
      LocalDriver driver = driver("algorithm: {block: 100, max_wait: 1h}");
      driver.advanceTo(START + DAY);
      driver.feed(0, Event.of(9, 0));
      driver.advanceTo(START + DAY + waited);
      PlanInForce inForce = driver.next(0);
      assertThat(inForce.block()).isEqualTo(waited < HOUR ? 1 : 2);
      assertThat(inForce.plan()[0] > inForce.plan()[1]).isEqualTo(waited == HOUR);
    }
  }

  @Test
  void anEventCountsForItsOwnDayWithinTheGraceAndAtTheNextCloseAfterIt() {
    double[] prompt = planAfter(12 * HOUR, DAY + 2 * HOUR);
    assertThat(prompt[0]).isGreaterThan(prompt[1]);
    assertThat(planAfter(DAY + HOUR, DAY + 2 * HOUR)).containsExactly(prompt);
    assertThat(planAfter(DAY + 3 * HOUR, DAY + 4 * HOUR)).containsExactly(5, 5);
    double[] late = planAfter(DAY + 3 * HOUR, 2 * DAY + 2 * HOUR);
    assertThat(late[0]).isGreaterThan(late[1]);
  }

  /** The plan at a time, after an event of the first noon that arrived at another. */
  private static double[] planAfter(long arrival, long time) {
    LocalDriver driver = driver(DAILY);
    driver.advanceTo(START + arrival);
    driver.feed(0, Event.of(9, 0).withTime(START + 12 * HOUR));
    driver.advanceTo(START + time);
    return driver.next(0).plan();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", network: {agents: 3}"})
  void aReplayUnderACalendarPlaysOneRoundAPeriod(String network) {
    SpecFile spec = spec(DAILY + network);
    int agents = spec.resolve().keys().size();
    Log log =
        new ListLog(
            List.of("a", "b"),
            Collections.nCopies(60 * agents, new Round(new double[] {8, 2}, null, 1)));
    Playback playback = Playback.of(spec, log);
    List<Long> blocks = new ArrayList<>();
    LocalDriver driver = new LocalDriver(playback.spec(), Map.of(), START);
    Result result =
        Replay.run(playback, driver, (block, rounds, agent, plan) -> blocks.add(rounds));
    assertThat(blocks).hasSize(60 * agents).containsOnly(1L);
    assertThat(result.share()).isGreaterThan(0.9);
    assertThat(driver.next(0).block()).isEqualTo(62);
  }
}

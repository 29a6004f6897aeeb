package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.SimulatedKafka.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.streams.internal.state.StoredOffsets;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Losses, and the cases that {@link SimulationTest} has no undisturbed run for. */
class AppliedOffsetsTest {
  private static final String GRADIENTS = TOPICS.feedback(FeedbackKind.GRADIENTS);
  private static final int OWNER = SimulatedKafka.ownerOf("x");

  private final SimulatedKafka kafka = new SimulatedKafka();
  private SimulatedTask task = new SimulatedTask(kafka, OWNER, StreamsConfig.EXACTLY_ONCE_V2);

  @BeforeEach
  void aLearnerHasUsedThreeEvents() {
    kafka.send(
        TOPICS.specs(), OWNER, "x", "{learner: x, items: [a, b], set: {total: 1}}".getBytes(UTF_8));
    send(3);
    run();
  }

  private SimulatedKafka.Partition events() {
    return kafka.partition(GRADIENTS, OWNER);
  }

  private void send(int count) {
    for (int n = 0; n < count; n++) {
      kafka.send(GRADIENTS, OWNER, "x", Events.encode(Event.of(1, 2)));
    }
  }

  private void run() {
    kafka.now += 1000;
    while (task.step()) {
      task.tick();
    }
    task.tick();
    task.commit();
  }

  private void expire() {
    TOPICS.inputs().forEach(topic -> kafka.partition(topic, OWNER).committed = -1);
    task.restart();
  }

  private void assertUsedAndLost(long used, long lost) {
    run();
    List<Record<byte[], byte[]>> decisions = kafka.output(TOPICS.decisions());
    assertThat(PublishedDecision.decode(decisions.get(decisions.size() - 1).value()).events())
        .isEqualTo(used);
    assertThat(kafka.counts.lost().sum()).isEqualTo(lost);
  }

  @Test
  void whatRetentionTookDuringAnOutageIsCountedOnce() {
    send(5);
    events().deleteBefore(7);
    expire();
    assertUsedAndLost(4, 4);
    expire();
    assertUsedAndLost(4, 4);
  }

  @Test
  void aLossIsCountedWhileRunningThoughNoRecordFollowsIt() {
    send(5);
    events().deleteBefore(8);
    assertUsedAndLost(3, 5);
  }

  @Test
  void markersAbortedRecordsAndCompactionAreNoLoss() {
    events().end += 4;
    run();
    events().deleteBefore(7);
    send(3);
    events().entries.remove(7L);
    expire();
    assertUsedAndLost(5, 0);
  }

  @Test
  void aTopicThatIsMadeAgainHasAllItsRecordsUsed() {
    kafka.remake(GRADIENTS);
    send(5);
    task.restart();
    assertUsedAndLost(8, 0);
    kafka.remake(GRADIENTS);
    send(2);
    assertUsedAndLost(10, 0);
  }

  @Test
  void soHasOneThatIsMadeAgainBeforeARunningTaskHasReadFromIt() {
    task.restart();
    run();
    kafka.remake(GRADIENTS);
    send(2);
    assertUsedAndLost(5, 0);
  }

  @Test
  void aReroutedEventThatWaitedOutAnOutageStillWaitsForTheSpecBehindIt() {
    kafka.send(TOPICS.specs(), OWNER, "x", null);
    run();
    SimulatedTask other = new SimulatedTask(kafka, 1 - OWNER, StreamsConfig.EXACTLY_ONCE_V2);
    kafka.send(GRADIENTS, 1 - OWNER, "x", Events.encode(Event.of(1, 2)));
    other.step();
    other.commit();
    kafka.send(
        TOPICS.specs(), OWNER, "x", "{learner: x, items: [a, b], set: {total: 2}}".getBytes(UTF_8));
    kafka.now += Duration.ofHours(2).toMillis();
    assertUsedAndLost(1, 0);
  }

  @Test
  void aLogThatTheBrokersCutShortHasItsNewRecordsUsed() {
    events().entries.tailMap(1L).clear();
    events().end = 1;
    task.restart();
    run();
    send(2);
    assertUsedAndLost(5, 0);
  }

  @Test
  void theFirstReleasesStateTakesTheGroupsOffsets() {
    task.changelog.keySet().removeIf(key -> key.get()[0] == StoredOffsets.PREFIX);
    task.restart();
    run();
    send(1);
    expire();
    assertUsedAndLost(4, 0);
  }

  @Test
  void withoutTransactionsARecordWhoseDecisionWasLostIsAppliedAgain() {
    SimulatedTask before = task;
    task = new SimulatedTask(kafka, OWNER, StreamsConfig.AT_LEAST_ONCE);
    task.changelog.putAll(before.changelog);
    task.restart();
    send(1);
    task.step();
    task.writeChangelog();
    task.restart();
    assertUsedAndLost(5, 0);
  }
}

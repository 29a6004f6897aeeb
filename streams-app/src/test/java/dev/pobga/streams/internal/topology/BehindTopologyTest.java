package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.json.Fields;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A daily learner whose service reads events long after they were sent. */
class BehindTopologyTest {
  private static final String REWARDS = TestTopology.TOPICS.feedback(FeedbackKind.REWARDS);
  private static final String SPEC =
      "items: [a, b]; set: {total: 10}; feedback: rewards; journal: true; algorithm: {every:"
          + " day%s}";
  private static final Instant MONDAY = TestTopology.START.plusSeconds(60);
  private static final Instant TUESDAY = MONDAY.plus(Duration.ofDays(1));

  @TempDir Path directory;
  private final ReadProgress progress = new ReadProgress(true);

  /** Where the brokers say that the rewards end, or null while they do not answer. */
  private Long end;

  private long position;
  private final ReadProgress.Source source =
      new ReadProgress.Source() {
        @Override
        public Map<TopicPartition, Long> ends(int partition) {
          return end == null ? null : Map.of(new TopicPartition(REWARDS, partition), end);
        }

        @Override
        public long passedUpTo(TopicPartition partition) {
          return partition.topic().equals(REWARDS) ? position : -1;
        }
      };

  private TestTopology twoDaysBehind(String spec) {
    TestTopology topology =
        new TestTopology(
            directory,
            new RecordSerdes(Format.AVRO, null),
            Topics.MAX_RECORD_BYTES,
            () -> 0,
            progress);
    progress.polled(source, ConsumerRecords.empty());
    topology.apply("ads", spec);
    topology.decisions();
    topology.driver.advanceWallClockTime(Duration.ofDays(2));
    return topology;
  }

  private static void send(TestTopology topology, String event, Instant sent) {
    topology.input(REWARDS).pipeInput("ads", event.replace('\'', '"').getBytes(UTF_8), sent);
  }

  private static List<Fields> decisionsAfterAWhile(TestTopology topology) {
    for (int step = 0; step < 16; step++) {
      topology.driver.advanceWallClockTime(Duration.ofMillis(500));
    }
    return topology.decisions();
  }

  private static List<Event> journalled(TestTopology topology) {
    return topology.output(TestTopology.TOPICS.journal()).readValuesToList().stream()
        .map(JournalEntry::decode)
        .filter(entry -> entry.kind() == JournalEntry.Kind.EVENT)
        .map(entry -> Events.decode(entry.bytes()))
        .toList();
  }

  @Test
  void daysCloseOnceTheirEventsAreReadAndEachHasThoseSentInIt() {
    try (TestTopology topology = twoDaysBehind(SPEC.formatted(""))) {
      assertThat(decisionsAfterAWhile(topology)).isEmpty();
      // The third offset is a transaction's marker.
      end = 3L;
      send(topology, "{'values': [1, 2]}", MONDAY);
      assertThat(decisionsAfterAWhile(topology)).isEmpty();

      position = 3;
      List<ConsumerRecord<byte[], byte[]>> buffered =
          List.of(new ConsumerRecord<>(REWARDS, 0, 1, null, null));
      progress.polled(
          source,
          new ConsumerRecords<>(Map.of(new TopicPartition(REWARDS, 0), buffered), Map.of()));
      assertThat(decisionsAfterAWhile(topology)).isEmpty();

      send(topology, "{'values': [10, 20]}", TUESDAY);
      assertThat(decisionsAfterAWhile(topology))
          .singleElement()
          .matches(decision -> decision.whole("events") == 2);
      assertThat(topology.history("ads")).singleElement().matches(monday -> monday.earned() == 3);
      assertThat(journalled(topology))
          .map(Event::time)
          .containsExactly(MONDAY.toEpochMilli(), TUESDAY.toEpochMilli());
    }
  }

  @Test
  void anEventsOwnTimesStandAndTheRecordsFillsInForReported() {
    try (TestTopology topology = twoDaysBehind(SPEC.formatted("") + "; reports: {mode: replace}")) {
      long monday = MONDAY.toEpochMilli();
      send(topology, "{'values': [1, 2], 'time': %d}".formatted(monday), TUESDAY);
      send(
          topology,
          "{'values': [1, 2], 'block': 1, 'reported': %d}".formatted(monday + 1),
          TUESDAY);
      assertThat(journalled(topology))
          .map(event -> Arrays.asList(event.time(), event.reported()))
          .containsExactly(
              List.of(monday, TUESDAY.toEpochMilli()), Arrays.asList(null, monday + 1));
    }
  }

  @Test
  void aLearnerWithItsOwnClockTakesNoTimesFromRecords() {
    try (TestTopology topology =
        twoDaysBehind(
            SPEC.formatted(", clock_from: '2020-03-01'") + "; reports: {mode: replace}")) {
      send(topology, "{'values': [1, 2]}", MONDAY);
      send(
          topology,
          "{'time': %d}".formatted(Instant.parse("2020-03-02T12:00:00Z").toEpochMilli()),
          MONDAY);
      assertThat(topology.decisions())
          .singleElement()
          .matches(decision -> decision.whole("events") == 1);
      assertThat(journalled(topology).get(0))
          .matches(event -> event.time() == null && event.reported() == null);
    }
  }
}

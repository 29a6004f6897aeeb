package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.streams.internal.state.StoredOffsets;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnerTopologyTest {
  private static final String SPEC =
      "items: [a, b]; set: {total: 10}; reward: {model: demand}; algorithm: {block: 2}";
  private static final String OBSERVATIONS = "pobga.observations";

  @TempDir Path directory;
  private TestTopology topology;

  @BeforeEach
  void start() {
    topology = new TestTopology(directory, Format.AVRO);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  private void observe(String key, int times) {
    for (int n = 0; n < times; n++) {
      topology.send(OBSERVATIONS, key, "{'values': {'a': 9, 'b': 1}}");
    }
  }

  private List<String> decided(String field) {
    return topology.decisions().stream()
        .map(decision -> String.valueOf(decision.map().get(field)))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void publishesAtOnceAndThenAfterEachBlock(Format format) {
    topology.close();
    topology = new TestTopology(directory, format);
    topology.apply("shop", SPEC);
    observe("shop", 1);
    topology.input(OBSERVATIONS).pipeInput("shop", Events.encode(Event.of(9, 1)));
    observe("shop", 1);

    List<Fields> decisions = topology.decisions();
    assertThat(decisions)
        .extracting(d -> d.whole("block") + " " + d.text("reason") + " " + d.whole("events"))
        .containsExactly("1 start 0", "2 block 2");
    assertThat(decisions.get(0).numbers("amounts"))
        .containsExactly(entry("a", 5.0), entry("b", 5.0));
    assertThat(decisions.get(1).numbers("amounts").get("a")).isGreaterThan(5);
    assertThat(decisions.get(1).numbers("marginal"))
        .containsExactly(entry("a", 1.0), entry("b", 0.0));
    assertThat(decisions.get(1).texts("binding")).containsExactly("total");
  }

  @Test
  void closedBlocksAreKeptAsHistoryUntilTheyExpire() {
    topology.apply("shop", SPEC);
    observe("shop", 6);
    List<ClosedBlock> history = topology.history("shop");
    assertThat(history).extracting(ClosedBlock::block).containsExactly(3L, 2L, 1L);
    assertThat(history.get(2).earned()).isEqualTo(12);
    assertThat(history.get(2).plan()).containsExactly(5, 5);

    topology.driver.advanceWallClockTime(Duration.ofDays(30));
    observe("shop", 2);
    assertThat(topology.history("shop")).extracting(ClosedBlock::block).containsExactly(4L);
  }

  @Test
  void aQuietLearnerResumesWhereItWasWhateverOthersDo() {
    topology.apply("quiet", SPEC);
    topology.apply("busy", SPEC);
    topology.send(OBSERVATIONS, "quiet", "{'id': 'e1', 'values': [9, 1]}");
    topology.driver.advanceWallClockTime(Duration.ofDays(400));
    topology
        .input(OBSERVATIONS)
        .pipeInput("busy", Events.encode(Event.of(1, 1)), Instant.parse("2099-01-01T00:00:00Z"));
    observe("busy", 9);
    topology.decisions();

    topology.send(OBSERVATIONS, "quiet", "{'id': 'e1', 'values': [9, 1]}");
    assertThat(topology.decisions()).isEmpty();
    observe("quiet", 1);
    assertThat(decided("events")).containsExactly("2");
  }

  @Test
  void maxWaitClosesAPartlyFilledBlockButNeverAnEmptyOne() {
    topology.apply("shop", SPEC.replace("block: 2", "block: 4, max_wait: 30s"));
    observe("shop", 3);
    topology.driver.advanceWallClockTime(Duration.ofSeconds(29));
    assertThat(decided("reason")).containsExactly("start");
    topology.driver.advanceWallClockTime(Duration.ofSeconds(2));
    topology.driver.advanceWallClockTime(Duration.ofHours(1));
    assertThat(decided("reason")).containsExactly("max_wait");
  }

  @Test
  void feedbackWaitsForItsSpecWithinBounds() {
    observe("early", 6);
    observe("orphan", 1);
    assertThat(topology.rejections())
        .singleElement()
        .satisfies(r -> assertThat(r.text("reason")).contains("hold queue is full", "a spec"));
    assertThat(topology.status("early").whole("held")).isEqualTo(5);

    topology.apply("early", SPEC);
    assertThat(decided("events")).containsExactly("0", "2", "4");

    topology.driver.advanceWallClockTime(Duration.ofMinutes(61));
    assertThat(topology.rejections())
        .singleElement()
        .satisfies(
            r ->
                assertThat(r.text("reason"))
                    .contains("no spec for learner 'orphan' came within 1h"));
  }

  @Test
  void everyEventIsUsedRepeatedOrRejected() {
    topology.apply("shop", SPEC);
    byte[] unknownSchema = {0, 0, 0x0f, 0x42, 0x3f, 1};
    observe("shop", 1);
    topology.input(OBSERVATIONS).pipeInput("shop", unknownSchema);
    for (String value :
        new String[] {
          null,
          "{}",
          "{'values': {'c': 1}}",
          "{'values': [1]}",
          "{'values': [NaN, 1]}",
          "{'values': [-1, 1]}",
          "{'values': [1, 1], 'block': 99}",
          "{'id': 1, 'values': [1, 1]}",
          "{'id': 1, 'values': [1, 1]}"
        }) {
      topology.send(OBSERVATIONS, "shop", value);
    }
    topology.send("pobga.gradients", "shop", "{'values': [1, 1]}");
    topology.send(OBSERVATIONS, null, "{'values': [1, 1]}");

    List<Fields> rejections = topology.rejections();
    List<String> reasons =
        List.of(
            "schema id",
            "no value",
            "no 'values'",
            "'c', which is not an item",
            "1 numbers",
            "NaN for 'a'",
            "zero or more",
            "'block' is 99",
            "Send its events to pobga.observations",
            "no key");
    assertThat(rejections)
        .zipSatisfy(
            reasons, (rejection, reason) -> assertThat(rejection.text("reason")).contains(reason));
    assertThat(rejections.get(0).map())
        .contains(
            entry("bytes", ByteBuffer.wrap(unknownSchema)),
            entry("topic", OBSERVATIONS),
            entry("offset", 1L));
    assertThat(topology.status("shop").map())
        .contains(entry("used", 2L), entry("repeated", 1L), entry("rejected", 9L));
  }

  @Test
  void theSameSpecChangesNothingAndABadOneIsRefused() {
    topology.apply("shop", SPEC);
    topology.apply("shop", SPEC.replace("10", "10.0"));
    topology.apply("shop", SPEC.replace("total: 10", "total: 100, min: {a: 60, b: 50}"));
    topology.send("pobga.specs", "shop", "learner: other\nitems: [a]\nset: {total: 1}");
    observe("shop", 2);
    assertThat(decided("revision")).containsExactly("1", "1");
    assertThat(topology.rejections())
        .zipSatisfy(
            List.of("110 > 100", "its key is 'shop'"),
            (r, reason) -> assertThat(r.text("reason")).contains(reason));
  }

  @Test
  void aRetiredLearnerLeavesNothingBehind() {
    topology.apply("shop", SPEC);
    topology.send(OBSERVATIONS, "shop", "{'id': 'e1', 'values': [9, 1]}");
    observe("shop", 4);
    topology.send("pobga.specs", "shop", null);
    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
    assertThat(topology.output("pobga.decisions").readKeyValuesToMap())
        .containsExactly(entry("shop", null));
    try (KeyValueIterator<Bytes, byte[]> left =
        topology.driver.<Bytes, byte[]>getKeyValueStore(Topics.STATE_STORE).all()) {
      assertThat(left).toIterable().allMatch(entry -> entry.key.get()[0] == StoredOffsets.PREFIX);
    }

    topology.apply("shop", SPEC);
    topology.send(OBSERVATIONS, "shop", "{'id': 'e1', 'values': [9, 1]}");
    observe("shop", 1);
    assertThat(decided("block")).containsExactly("1", "2");
    assertThat(topology.history("shop")).hasSize(1);
  }

  @Test
  void aJournalGainsASnapshotEachActiveDay(@TempDir Path state) {
    try (TestTopology own = new TestTopology(state, Format.AVRO)) {
      own.apply("j", "items: [a, b]; set: {total: 1}; journal: true");
      String topic = TestTopology.TOPICS.feedback(FeedbackKind.GRADIENTS);
      own.send(topic, "j", "{'values': [1, 2]}");
      own.send(topic, "j", "{'values': [1]}");
      own.driver.advanceWallClockTime(Duration.ofHours(25));
      own.send(topic, "j", "{'values': [1, 2]}");
      own.send(TestTopology.TOPICS.specs(), "j", null);
      assertThat(
              own.output(TestTopology.TOPICS.journal()).readValuesToList().stream()
                  .map(bytes -> JournalEntry.decode(bytes).kind().key()))
          .containsExactly(
              "snapshot", "spec", "event", "snapshot", "page", "page", "event", "stop");
    }
  }
}

package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a real cluster and its operators do to a deployment over time. */
@Tag("slow")
class ClusterHabitsSlowIT {
  private static final Duration WAIT = Duration.ofMinutes(1);

  private final Cluster cluster = TestBroker.newCluster().withDefault("metadata.max.age.ms", "500");
  private final String gradients = cluster.topics().feedback(FeedbackKind.GRADIENTS);

  @Test
  void lostOffsetsRepeatNothingAndLostRecordsAreCounted() throws Exception {
    try (Admin admin = cluster.admin()) {
      try (ServiceRuntime first = TestBroker.serve(cluster, 1)) {
        apply(1);
        send(3);
        awaitEvents(first, 3);
        apply(2);
        await().atMost(WAIT).until(() -> decisions().size() == 5);
      }
      send(5);
      admin
          .deleteRecords(Map.of(new TopicPartition(gradients, 0), RecordsToDelete.beforeOffset(7)))
          .all()
          .get();
      await()
          .atMost(WAIT)
          .ignoreExceptions()
          .until(
              () ->
                  admin.deleteConsumerGroups(List.of(cluster.topics().prefix())).all().get()
                      == null);
      try (ServiceRuntime second = TestBroker.serve(cluster, 1)) {
        awaitEvents(second, 4);
        assertThat(second.service().counts().lost().sum()).isEqualTo(4);
        admin.deleteTopics(List.of(gradients, cluster.topics().decisions())).all().get();
        await().atMost(WAIT).until(second.service()::hasFailed);
        assertThatThrownBy(second::throwIfFailed).hasMessageContaining("was deleted");
      }
      try (ServiceRuntime third = TestBroker.serve(cluster, 1)) {
        send(2);
        awaitEvents(third, 6);
        assertThat(decisions()).extracting(PublishedDecision::revision).containsExactly(2L, 2L);
      }
    }
  }

  @Test
  void aDeletedOutputStopsTheServiceAndIsNamed() throws Exception {
    try (Admin admin = cluster.admin();
        ServiceRuntime runtime = TestBroker.serve(cluster, 1);
        Sender sender = new Sender(cluster)) {
      apply(1);
      awaitEvents(runtime, 0);
      admin.deleteTopics(List.of(cluster.topics().decisions())).all().get();
      // A new sender would make the topic again.
      sender.send("x", FeedbackKind.GRADIENTS, Event.of(1, 2));
      await().atMost(WAIT).until(runtime.service()::hasFailed);
      assertThatThrownBy(runtime::throwIfFailed)
          .hasMessageContainingAll(
              cluster.topics().decisions() + " was deleted", "Start the service again");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "group.protocol, streams",
    "processing.guarantee, at_least_once",
    "commit.interval.ms, 10500"
  })
  void theServiceRunsWith(String key, String value) {
    try (ServiceRuntime runtime = TestBroker.serve(cluster.withDefault(key, value), 1)) {
      apply(1);
      send(2);
      awaitEvents(runtime, 2);
    }
  }

  private void apply(int total) {
    try (Sender sender = new Sender(cluster)) {
      sender.apply(
          SpecFile.parse("spec", "{learner: x, items: [a, b], set: {total: " + total + "}}"));
    }
  }

  private void send(int count) {
    try (Sender sender = new Sender(cluster)) {
      IntStream.range(0, count)
          .forEach(n -> sender.send("x", FeedbackKind.GRADIENTS, Event.of(1, 2)));
    }
  }

  private List<PublishedDecision> decisions() {
    return TestBroker.records(cluster, cluster.topics().decisions()).stream()
        .map(record -> PublishedDecision.decode(record.value()))
        .toList();
  }

  private void awaitEvents(ServiceRuntime runtime, long events) {
    await()
        .atMost(WAIT)
        .until(
            () -> {
              runtime.throwIfFailed();
              return decisions().stream().anyMatch(decision -> decision.events() == events);
            });
  }
}

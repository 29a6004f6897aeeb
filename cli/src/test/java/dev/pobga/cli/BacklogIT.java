package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacklogIT {
  private static final int EVENTS_BETWEEN = 12_000;
  private static final int REVISIONS = 4;

  /** Each stretch is many polls long, and the service is restarted while specs wait behind it. */
  @Test
  void aBacklogsSpecsAndEventsAreAppliedInTheOrderSent() throws InterruptedException {
    Cluster cluster = TestBroker.newCluster();
    TopicSetup.ensure(cluster, 1);
    try (Sender sender = new Sender(cluster)) {
      for (int revision = 1; revision <= REVISIONS; revision++) {
        sender.apply(
            SpecFile.parse(
                "spec",
                "{learner: x, items: [a, b], set: {total: "
                    + revision
                    + "}, algorithm: {block: 10}}"));
        // Records of one millisecond have no order across topics.
        Thread.sleep(5);
        IntStream.range(0, EVENTS_BETWEEN)
            .forEach(n -> sender.send("x", FeedbackKind.GRADIENTS, Event.of(1, 2)));
        sender.flush();
        Thread.sleep(5);
      }
    }
    try (ServiceRuntime first =
        TestBroker.serve(cluster.withDefault("max.poll.records", "20"), 1)) {
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(1))
          .until(() -> first.service().counts().used().sum() > 100);
    }
    try (ServiceRuntime second = TestBroker.serve(cluster, 1)) {
      await().atMost(Duration.ofMinutes(1)).until(second::isRunning);
      assertThat(
              new Deployment(cluster)
                  .awaitHandled(
                      cluster.topics().feedback(FeedbackKind.GRADIENTS), second::throwIfFailed))
          .isTrue();
    }
    List<Fields> decisions =
        TestBroker.records(cluster, cluster.topics().decisions()).stream()
            .map(record -> Format.read(AvroSchema.DECISION, record.value()))
            .toList();
    assertThat(decisions).hasSize(REVISIONS * (1 + EVENTS_BETWEEN / 10));
    assertThat(
            decisions.stream()
                .filter(each -> each.text("reason").equals("revision"))
                .map(each -> each.whole("events")))
        .containsExactly(12_000L, 24_000L, 36_000L);
  }
}

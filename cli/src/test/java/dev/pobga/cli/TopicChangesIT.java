package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicChangesIT {
  private static final Duration WAIT = Duration.ofMinutes(1);

  private final Cluster cluster = TestBroker.newCluster().withDefault("metadata.max.age.ms", "500");

  @Test
  void learnersStayWholeWhenPartitionsAreAdded() throws Exception {
    Topics topics = cluster.topics();
    List<String> names = IntStream.range(0, 8).mapToObj(n -> "shop" + n).toList();
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 2);
        Sender sender = new Sender(cluster)) {
      for (String name : names) {
        sender.apply(
            SpecFile.parse("spec", "{learner: " + name + ", items: [a, b], set: {total: 1}}"));
        sender.send(name, FeedbackKind.GRADIENTS, Event.of(1, 2));
      }
      awaitEvents(names, 1);
      raise(List.of(topics.feedback(FeedbackKind.GRADIENTS), topics.decisions()));
      await()
          .atMost(WAIT)
          .untilAsserted(
              () ->
                  assertThatThrownBy(runtime::throwIfFailed)
                      .hasMessageContainingAll("equal partition counts", "gradients=3", "Raise"));
    }
    raise(
        Stream.concat(topics.inputs().stream(), topics.changelogs().stream())
            .filter(name -> !name.endsWith("gradients"))
            .toList());
    awaitEvents(names, 1);
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 2);
        Sender sender = new Sender(runtime.cluster())) {
      names.forEach(name -> sender.send(name, FeedbackKind.GRADIENTS, Event.of(1, 2)));
      awaitEvents(names, 2);
      assertThat(TestBroker.records(cluster, topics.rerouted())).isNotEmpty();
      assertThat(TestBroker.records(cluster, topics.decisions())).hasSize(3 * names.size());
    }
  }

  private void raise(List<String> topics) throws Exception {
    try (Admin admin = cluster.admin()) {
      admin
          .createPartitions(
              topics.stream()
                  .collect(Collectors.toMap(name -> name, name -> NewPartitions.increaseTo(3))))
          .all()
          .get();
      await()
          .until(
              () ->
                  admin.describeTopics(topics).allTopicNames().get().values().stream()
                      .allMatch(each -> each.partitions().size() == 3));
    }
  }

  private void awaitEvents(List<String> names, long events) {
    await()
        .atMost(WAIT)
        .untilAsserted(
            () -> {
              try (DecisionReader reader = DecisionReader.fromLatest(cluster, names)) {
                assertThat(
                        Stream.generate(() -> reader.next(Duration.ZERO))
                            .takeWhile(Objects::nonNull)
                            .map(PublishedDecision::events))
                    .hasSameSizeAs(names)
                    .containsOnly(events);
              }
            });
  }

  @Test
  void aSpecTooLargeForTheTopicsIsRefusedAtApply(@TempDir Path directory) throws Exception {
    try (Admin admin = cluster.admin()) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(cluster.topics().decisions(), 1, (short) 1)
                      .configs(Map.of("max.message.bytes", "100000"))))
          .all()
          .get();
      await().until(() -> admin.listTopics().names().get().contains(cluster.topics().decisions()));
    }
    Path spec =
        Files.writeString(
            directory.resolve("wide.yaml"),
            "{learner: wide, set: {total: 1}, items: "
                + IntStream.range(0, 3000).mapToObj(i -> "item" + i).toList()
                + "}");
    Run run = Run.of(TestBroker.on(cluster, "apply", spec));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("max.message.bytes is 100,000");
    assertThat(TestBroker.records(cluster, cluster.topics().specs())).isEmpty();
  }
}

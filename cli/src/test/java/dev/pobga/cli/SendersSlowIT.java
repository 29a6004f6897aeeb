package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.PobgaClient;
import dev.pobga.logs.internal.send.SendJob;
import dev.pobga.logs.internal.send.SendResult;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.OwningPartitions;
import dev.pobga.schemas.internal.wire.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SendersSlowIT {
  private static final Duration WAIT = Duration.ofMinutes(2);

  private final Cluster cluster = TestBroker.newCluster();
  private final Deployment deployment = new Deployment(cluster);

  @TempDir private Path folder;

  private Path spec(String name, String keys) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".yaml"),
        "{learner: %s, items: [a, b], set: {total: 9}, reward: {model: demand}, %s}"
            .formatted(name, keys));
  }

  private Path log(int rounds) throws IOException {
    return Files.writeString(
        folder.resolve(rounds + ".csv"), "a,b\n" + "1,7\n3,4\n".repeat(rounds / 2));
  }

  private Run ok(Object... args) {
    return Run.ok(TestBroker.on(cluster, args));
  }

  private void awaitCounts(String learner, long used, long repeated) {
    await()
        .atMost(WAIT)
        .untilAsserted(
            () ->
                assertThat(deployment.statuses().get(learner))
                    .isNotNull()
                    .extracting(Status::used, Status::repeated)
                    .containsExactly(used, repeated));
  }

  @Test
  void sendersNeitherRepeatNorOverwrite() throws Exception {
    try (PobgaClient early = PobgaClient.connect(cluster.settings(), cluster.topics().prefix());
        DecisionFeed feed = early.follow("campaign-1", "p", "q", "r")) {
      for (String name : List.of("campaign-1", "p", "q", "r")) {
        early.apply("{learner: %s, items: [a], set: {total: 1}}".formatted(name));
      }
      try (ServiceRuntime service = TestBroker.serve(cluster, 6)) {
        await().atMost(WAIT).until(service::isRunning);
        assertThat(OwningPartitions.written(cluster)).isEqualTo(6);
        for (int n = 0; n < 4; n++) {
          assertThat(feed.next(WAIT)).isPresent();
        }
        aLongLogCountsOnceUnlessAskedAgain();
        aLogThatHasGrownCountsItsNewRounds();
        aPacedLogGoesOnWhereItStopped();
        aPretrainedLogIsNotLearntAgain();
        aSpecThatCompactionHasRemovedStaysInForce();
        aSlowLearnerHasUsedItsLogWhenSendReturns();
      }
    }
  }

  private void aLongLogCountsOnceUnlessAskedAgain() throws IOException {
    Path spec = spec("long", "algorithm: {block: 1000}");
    Path log = log(12_000);
    ok("send", spec, log);
    awaitCounts("long", 12_000, 0);
    assertThat(ok("send", spec, log).err()).contains("--again");
    awaitCounts("long", 12_000, 12_000);
    ok("send", spec, log, "--again");
    awaitCounts("long", 24_000, 12_000);
  }

  private void aLogThatHasGrownCountsItsNewRounds() throws IOException {
    Path spec = spec("grown", "algorithm: {block: 3}");
    ok("send", spec, log(4));
    Run second = ok("send", spec, log(10));
    assertThat(second.out()).contains("sent 6 events");
    assertThat(second.err()).contains("the start of this log");
    assertThat(ok("send", spec, log(12)).out()).contains("sent 2 events");
    awaitCounts("grown", 12, 0);
    ok("send", spec, log(12));
    awaitCounts("grown", 12, 2);

    Path daily = spec("daily", "algorithm: {every: day, late_blocks: 9}, log: {time: day}");
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    String rows = "day,a,b\n%s,1,7\n%s,3,4\n".formatted(today.minusDays(5), today.minusDays(4));
    Path days = Files.writeString(folder.resolve("days.csv"), rows);
    ok("send", daily, days);
    Files.writeString(days, rows + today.minusDays(2) + ",5,5\n");
    assertThat(ok("send", daily, days).out()).contains("sent 1 events");
  }

  private void aSlowLearnerHasUsedItsLogWhenSendReturns() throws IOException {
    String items = IntStream.range(0, 500).mapToObj(i -> "i" + i).collect(Collectors.joining(","));
    Path spec =
        Files.writeString(
            folder.resolve("slow.yaml"),
            "{learner: slow, items: [%s], set: {total: 9000}, reward: {model: demand}, algorithm: {projection: paper}}"
                .formatted(items));
    Random random = new Random(1);
    String rows =
        Stream.generate(
                () ->
                    random
                        .ints(500, 0, 12)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(",")))
            .limit(12)
            .collect(Collectors.joining("\n"));
    Run sent = ok("send", spec, Files.writeString(folder.resolve("slow.csv"), items + "\n" + rows));
    assertThat(deployment.statuses().get("slow"))
        .as("%s%s", sent.err(), deployment.statuses().get("slow"))
        .extracting(Status::used, Status::held)
        .containsExactly(12L, 0L);
  }

  private void aPacedLogGoesOnWhereItStopped() throws IOException {
    Path spec = spec("paced", "feedback: gradients, algorithm: {block: 4}");
    Path log = log(14);
    SendJob.Listener stopsAfterSix =
        new SendJob.Listener() {
          @Override
          public void warn(String warning) {}

          @Override
          public void say(String progress) {}

          @Override
          public void starting() {}

          @Override
          public void sent(SendResult result) {}

          @Override
          public boolean awaitService(Deployment running, String topic) {
            return false;
          }

          @Override
          public void sending(long rounds, Consumer<Runnable> sending) {
            AtomicInteger sent = new AtomicInteger();
            sending.accept(
                () -> {
                  if (sent.incrementAndGet() == 6) {
                    throw new IllegalStateException("stopped");
                  }
                });
          }
        };
    SendJob job = new SendJob(spec, cluster, () -> {}, stopsAfterSix, (a, b, c) -> null);
    assertThatThrownBy(() -> job.run(List.of(log.toString()), List.of(), 1000, false))
        .hasMessage("stopped");
    awaitCounts("paced", 6, 0);
    assertThat(ok("send", spec, log).out()).contains("sent 8 events");
    awaitCounts("paced", 14, 0);
    assertThat(ok("send", spec, log).out()).contains("sent 0 events");
    assertThat(ok("send", spec, log(18)).out()).contains("sent 4 events");
    awaitCounts("paced", 18, 0);
  }

  private void aPretrainedLogIsNotLearntAgain() throws IOException {
    Path spec = spec("pretrained", "forecast: {}");
    assertThat(ok("send", spec, log(20)).out()).contains("pretrained on 20");
    awaitCounts("pretrained", 0, 0);
    assertThat(ok("send", spec, log(20)).out()).contains("sent 0 events");
    assertThat(ok("send", spec, log(22)).out()).contains("sent 2 events");
    awaitCounts("pretrained", 2, 0);
  }

  /** Deleting the records before a refused spec leaves what compaction would. */
  private void aSpecThatCompactionHasRemovedStaysInForce() throws Exception {
    String topic = cluster.topics().specs();
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer();
        Admin admin = cluster.admin()) {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      AlterConfigOp deletes =
          new AlterConfigOp(
              new ConfigEntry("cleanup.policy", "compact,delete"), AlterConfigOp.OpType.SET);
      admin.incrementalAlterConfigs(Map.of(resource, List.of(deletes))).all().get();
      RecordMetadata refused =
          producer
              .send(new ProducerRecord<>(topic, "long".getBytes(UTF_8), "oops".getBytes(UTF_8)))
              .get();
      TopicPartition partition = new TopicPartition(topic, refused.partition());
      await()
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  admin
                      .deleteRecords(
                          Map.of(partition, RecordsToDelete.beforeOffset(refused.offset())))
                      .all()
                      .get());
    }
    Path other = spec("long", "algorithm: {block: 1}");
    assertThat(ok("send", other, log(2)).err())
        .contains("stays as it is")
        .doesNotContain("Created");
    assertThat(deployment.specs()).doesNotContainKey("long");
    assertThat(ok("apply", other).out()).contains("changed");
  }
}

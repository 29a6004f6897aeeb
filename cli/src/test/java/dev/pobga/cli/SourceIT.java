package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.logs.internal.source.SourceReader;
import dev.pobga.logs.internal.source.SourceSpec;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Rejection;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceIT {
  @TempDir Path directory;

  private static SourceReader read(
      ServiceRuntime service, SpecFile spec, long mostHeld, List<String> reports) {
    return new SourceReader(
        new SourceSpec(spec, service.topics()), service.sourceSetup(mostHeld), reports::add);
  }

  @Test
  void theStockJobGivesThePlansOfItsFilesInLittleMemory() throws IOException {
    Cluster cluster = TestBroker.newCluster();
    StockTopics topics = new StockTopics(cluster, directory, 10, 8, 40);
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      cluster.await(producer.send(new ProducerRecord<>(topics.topic("sales"), null, null)));
      cluster.await(
          producer.send(
              new ProducerRecord<>(
                  topics.topic("sales"), "till 7".getBytes(UTF_8), "{oops".getBytes(UTF_8))));
    }
    SpecFile spec = SpecFile.read(topics.spec);
    List<String> reports = new CopyOnWriteArrayList<>();
    try (ServiceRuntime service =
            TestBroker.serve(cluster.withDefault("max.poll.records", "50"), 2);
        SourceReader reader = read(service, spec, 600, reports)) {
      await().atMost(Duration.ofMinutes(1)).until(() -> topics.published().size() >= 30);
      topics.assertPlansAreThoseOfTheFiles(10);
      assertThat(reader.counts().isRunning()).isTrue();
      assertThat(TestBroker.records(cluster, cluster.topics().rejected()))
          .map(each -> Rejection.decode(each.value()))
          .singleElement()
          .matches(
              each -> each.key().equals("till 7") && each.topic().equals(topics.topic("sales")));
      assertThat(new Deployment(cluster).specs()).hasSize(10);

      try (SourceReader other = read(service, spec.with("set.total", "200"), 600, reports)) {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () ->
                    reports.stream().filter(each -> each.contains("another version")).count() == 2);
        assertThat(reader.counts().isRunning() || other.counts().isRunning()).isFalse();
      }
      await().atMost(Duration.ofMinutes(1)).until(reader.counts()::isRunning);
      assertThat(topics.published()).hasSize(30);
    }
  }
}

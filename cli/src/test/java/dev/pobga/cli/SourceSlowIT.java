package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.schemas.internal.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The stock job at full size, in a process that is killed while it reads and while it catches up.
 */
@Tag("slow")
class SourceSlowIT {
  private static final int PRODUCTS = 500;

  @TempDir Path directory;

  private Child serve(Cluster cluster, Path spec) throws IOException {
    return Child.of(
        Main.class,
        directory,
        TestBroker.on(
            cluster, "serve", spec, "--port", 0, "--data-dir", directory.resolve("data")));
  }

  private static double metric(Api api, String name) {
    return api.get("metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  @Test
  void killsChangeNoPlan() throws IOException {
    Cluster cluster = TestBroker.newCluster();
    StockTopics topics = new StockTopics(cluster, directory, PRODUCTS, 20, 180);
    long started = System.nanoTime();
    for (String progress : List.of("pobga_source_read_total", "pobga_events_total")) {
      try (Child serve = serve(cluster, topics.spec)) {
        Api api = new Api(serve.awaitApi());
        double enough = progress.contains("source") ? topics.lines / 3.0 : 20.0 * PRODUCTS;
        await().atMost(Duration.ofMinutes(5)).until(() -> metric(api, progress) > enough);
        assertThat(topics.published()).isEmpty();
      }
    }
    try (Child serve = serve(cluster, topics.spec)) {
      await()
          .atMost(Duration.ofMinutes(10))
          .pollInterval(Duration.ofSeconds(2))
          .until(() -> topics.published().size() >= 3 * PRODUCTS);
      System.out.printf(
          "%,d till lines in %,d s%n", topics.lines, (System.nanoTime() - started) / 1_000_000_000);
      assertThat(TestBroker.records(cluster, cluster.topics().rejected()))
          .as(serve.printed())
          .isEmpty();
    }
    topics.assertPlansAreThoseOfTheFiles(PRODUCTS);
  }
}

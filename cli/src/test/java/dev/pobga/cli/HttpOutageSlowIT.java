package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class HttpOutageSlowIT {
  @Test
  void theApiAnswersAgainOnceTheBrokerIsBack(@TempDir Path directory) throws Exception {
    int port = Child.freePort();
    EmbeddedBroker broker = new EmbeddedBroker(directory, port);
    try (Served served = Served.on(Cluster.at(broker.servers(), "outage"), null)) {
      Api api = served.api();
      String spec = "{items: [a, b], set: {total: 10}}";
      broker.close();
      // The first request of all makes the server's clients, while no broker answers.
      assertThat(api.get("v1/learners").error(503)).contains("Try again");

      broker = new EmbeddedBroker(directory, port);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> api.call("PUT", "v1/learners/x", spec).status() < 202);
      api.call("POST", "v1/learners/x/gradients", "{'values': [1, 2]}").expect(202);
      api.awaitBlock("x", 2);
      assertThat(api.get("v1/learners").expect(200).whole("total")).isOne();
    } finally {
      broker.close();
    }
  }
}

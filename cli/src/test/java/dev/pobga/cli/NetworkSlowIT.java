package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.KafkaDriver;
import dev.pobga.replay.internal.LearnerDriver;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.simulation.internal.Sites;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class NetworkSlowIT {
  @Test
  void unlikeAgentsLearnTogetherOnABacklog() {
    Sites sites = new Sites(8, 20, 1, 1);
    Playback playback = Playback.of(sites.spec(), sites.log(500));
    Cluster cluster = TestBroker.newCluster();
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 4);
        LearnerDriver driver =
            new KafkaDriver(playback, Map.of(), cluster, runtime::throwIfFailed)) {
      assertThat(Replay.run(playback, driver, PlanSink.NONE).share()).isGreaterThan(0.94);
    }
    assertThat(TestBroker.records(cluster, cluster.topics().consensus())).hasSize(8 * 2 * 501);
  }
}

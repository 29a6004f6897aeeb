package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;

/** From {@code kill -9} of one of two instances until every partition has decided again. */
final class Failover {
  private static final int LEARNERS = 20_000;
  private static final int PROBES = 40;
  private static final int RUNS = 3;

  private Failover() {}

  static void run() {
    try (Live live = new Live()) {
      List<Spread> seconds =
          Spread.inTurns(0, RUNS, List.of(() -> seconds(live, 0), () -> seconds(live, 1)));
      Benchmarks.header("Learners", "Seconds without a standby", "With one", "Ratio");
      Benchmarks.row(LEARNERS, seconds.get(0), seconds.get(1), seconds.get(1).over(seconds.get(0)));
    }
  }

  private static double seconds(Live live, int standbys) {
    Cluster cluster = live.withTopics();
    Path data = live.directory().resolve(cluster.topics().prefix());

    Traffic traffic = new Traffic(LEARNERS, Traffic.Form.ARRAYS);
    try (Instance victim = Instance.start(cluster, data.resolve("victim"), standbys);
        Instance survivor = Instance.start(cluster, data.resolve("survivor"), standbys);
        Backlog backlog = new Backlog(cluster, traffic);
        Admin admin = cluster.admin();
        DecisionReader decisions =
            DecisionReader.fromLatest(
                cluster, List.of(), key -> Traffic.numberOf(key.getBytes(UTF_8)) < PROBES);
        KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      victim.ready();
      survivor.ready();
      Backlog.await(() -> isShared(cluster, admin));
      traffic.apply(cluster, Traffic.DEMAND);
      backlog.eventsASecond(LEARNERS * Traffic.BLOCK);

      for (long block = 3; block < 20; block++) {
        playBlock(cluster, traffic, producer, decisions, block);
      }
      long killed = System.nanoTime();
      victim.kill();
      playBlock(cluster, traffic, producer, decisions, 20);
      return (System.nanoTime() - killed) / 1e9;
    }
  }

  private static boolean isShared(Cluster cluster, Admin admin) {
    return cluster
            .await(admin.describeConsumerGroups(List.of(cluster.topics().prefix())).all())
            .values()
            .stream()
            .flatMap(group -> group.members().stream())
            .filter(member -> !member.assignment().topicPartitions().isEmpty())
            .count()
        == 2;
  }

  /** Sends each watched learner a block of events, and waits for the decision that follows. */
  private static void playBlock(
      Cluster cluster,
      Traffic traffic,
      KafkaProducer<byte[], byte[]> producer,
      DecisionReader decisions,
      long block) {
    String topic = cluster.topics().feedback(FeedbackKind.OBSERVATIONS);
    for (int n = 0; n < PROBES * Traffic.BLOCK; n++) {
      Future<?> unused = producer.send(traffic.next(topic, n % PROBES));
    }
    for (int reached = 0; reached < PROBES; ) {
      reached += decisions.require(() -> {}).block() == block ? 1 : 0;
    }
  }
}

package dev.pobga.benchmarks;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.KafkaDriver;
import dev.pobga.replay.internal.LearnerDriver;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/**
 * An embedded broker, on which each run gets a service of its own with the defaults of {@code
 * serve}.
 */
final class Live implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Path directory = ServiceRuntime.temporaryDirectory(closers);
  private final EmbeddedBroker broker;
  private int runs;

  Live() {

    broker =
        new EmbeddedBroker(
            directory,
            0,
            config -> {
              // Events that a benchmark deletes leave the disk at once.
              config.put("log.segment.bytes", Integer.toString(64 << 20));
              config.put("log.retention.check.interval.ms", "1000");
              config.put("log.initial.task.delay.ms", "1000");
              config.put("log.segment.delete.delay.ms", "0");
              // Compaction would hide how much the changelogs were sent.
              config.put("log.cleaner.backoff.ms", "86400000");
            });
    closers.push(broker::close);
  }

  /** A deployment that no other run uses. */
  Cluster newCluster() {
    return Cluster.at(broker.servers(), "run" + ++runs);
  }

  /** The same with its topics, for a run that starts no service here. */
  Cluster withTopics() {
    Cluster cluster = newCluster();
    TopicSetup.ensure(cluster, TopicSetup.DEFAULT_PARTITIONS);
    return cluster;
  }

  /** Runs this when the broker is about to close, before all that was given earlier. */
  void beforeClosing(Runnable closer) {
    closers.push(closer);
  }

  Path directory() {
    return directory;
  }

  ServiceRuntime serve() {
    return serve(newCluster());
  }

  /** With short commits, for a closed loop. */
  ServiceRuntime serveBriskly() {
    return ServiceRuntime.temporary(Cluster.at(broker.servers(), "loop"), "run", 1);
  }

  static ServiceRuntime serve(Cluster cluster) {
    return new ServiceRuntime(
        cluster, new ServiceRuntime.Setup(null, 0, TopicSetup.DEFAULT_PARTITIONS));
  }

  static Result replay(ServiceRuntime runtime, Playback playback) {
    try (LearnerDriver driver =
        new KafkaDriver(playback, Map.of(), runtime.cluster(), runtime::throwIfFailed)) {
      return Replay.run(playback, driver, PlanSink.NONE);
    }
  }

  /** What the deployment's changelogs take on the broker's disk. */
  static long changelogBytes(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      return cluster.await(admin.describeLogDirs(List.of(1)).allDescriptions()).values().stream()
          .flatMap(directories -> directories.values().stream())
          .flatMap(directory -> directory.replicaInfos().entrySet().stream())
          .filter(replica -> cluster.topics().changelogs().contains(replica.getKey().topic()))
          .mapToLong(replica -> replica.getValue().size())
          .sum();
    }
  }

  /** The sizes of the committed records on the consensus topic. */
  static IntSummaryStatistics messages(Cluster cluster) {
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    TopicScan.all(
        cluster,
        cluster.topics().consensus(),
        (key, record) -> sizes.accept(record.value().length));
    return sizes;
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}

package dev.pobga.streams.internal.service;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.BoundedRocksDb;
import dev.pobga.streams.internal.topology.CommitInterval;
import dev.pobga.streams.internal.topology.LearnerTopology;
import dev.pobga.streams.internal.topology.ReadProgress;
import dev.pobga.streams.internal.topology.ThreadShare;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;

/** One running instance of the topology. */
public final class Service implements AutoCloseable {
  /** A thread that waits for a deleted topic never ends, and has nothing that it could commit. */
  private static final Duration CLOSE_FAILED_WITHIN = Duration.ofSeconds(3);

  private static final Duration CLOSE_WITHIN = Duration.ofSeconds(20);

  /** Where we differ from Streams. */
  private static final Map<String, Object> DEFAULTS =
      Map.of(
          "processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2,
          "max.request.size", Topics.MAX_RECORD_BYTES,
          "linger.ms", 5,
          "batch.size", 64 << 10,
          "receive.buffer.bytes", -1,
          "poll.ms", 20,
          "probing.rebalance.interval.ms", 60_000);

  /**
   * A dead instance is noticed as soon as brokers usually allow. {@link OrderedConsumer} keeps the
   * inputs in order. Streams' own group protocol takes no consumer from us, and refuses the other
   * settings, which are then the brokers'.
   */
  private static final Map<String, Object> CLASSIC_DEFAULTS =
      Map.of(
          "session.timeout.ms",
          6_000,
          "heartbeat.interval.ms",
          1_000,
          StreamsConfig.MAX_TASK_IDLE_MS_CONFIG,
          StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);

  /** How long a transaction may last beyond the user's commit interval. */
  private static final long TRANSACTION_MS = 10_000;

  private static final long WATCH_EVERY_MS = 2_000;

  private final KafkaStreams streams;
  private final Admin admin;
  private final Thread watcher;
  private final InstanceCounts counts = new InstanceCounts();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** Starts the instance, whose topics must exist, without waiting for it to join its group. */
  public Service(Cluster cluster, Settings settings, Path stateDirectory) {
    Properties config = config(cluster, stateDirectory);
    boolean asksForCommits =
        config.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, CommitInterval.LONGEST_MS)
            == null;
    ThreadLocal<CommitInterval> commitIntervals =
        ThreadLocal.withInitial(() -> new CommitInterval(System::nanoTime, asksForCommits));
    ThreadLocal<ReadProgress> progress = ThreadLocal.withInitial(() -> new ReadProgress(true));
    ThreadLocal<ThreadShare> shares =
        ThreadLocal.withInitial(() -> new ThreadShare(System::nanoTime));
    long watchEveryMs =
        Math.max(
            100, Math.min(WATCH_EVERY_MS, millis(config, "metadata.max.age.ms", WATCH_EVERY_MS)));
    DiskSpace disk = new DiskSpace(Path.of(config.getProperty(StreamsConfig.STATE_DIR_CONFIG)));
    admin = cluster.admin();
    try {
      streams =
          new KafkaStreams(
              LearnerTopology.build(
                  settings,
                  counts,
                  commitIntervals::get,
                  progress::get,
                  shares::get,
                  new BrokerLogs(admin, settings.topics())),
              config,
              new OrderedConsumer.Clients(settings.topics(), commitIntervals::get, progress::get));
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      stopFor(disk.problem());
      throwIfFailed();
      throw e;
    }
    streams.setUncaughtExceptionHandler(
        error -> {
          stopFor(disk.problem());
          if (error instanceof MissingSourceTopicException) {
            stopFor(
                "an input topic was deleted. "
                    + TopicWatch.START_AGAIN
                    + " Kafka says: "
                    + error.getMessage());
          }
          if (!hasFailed() && RecoverableFailures.isRecoverable(error)) {
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          failure.compareAndSet(null, error);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.start();
    TopicWatch topics = new TopicWatch(admin, settings.topics());
    watcher = new Thread(() -> watch(disk, topics, watchEveryMs), "pobga-watch");
    watcher.setDaemon(true);
    watcher.start();
  }

  /** Loads in the background what an instance will need, while its caller waits for Kafka. */
  public static void warmUp() {
    Thread loader =
        new Thread(
            () -> {
              RocksDB.loadLibrary();
              AvroSchema.DECISION.schema();
              Records.json(new Status.Curve(List.of(), List.of()));
              StreamsConfig.configDef();
            },
            "pobga-warm-up");
    // Whatever fails here fails again, and is reported, where it is needed.
    loader.setUncaughtExceptionHandler((thread, error) -> {});
    loader.setDaemon(true);
    loader.start();
  }

  /** The settings that Streams runs with. */
  public static Properties config(Cluster cluster, Path stateDirectory) {
    Properties config = new Properties();
    config.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    config.putAll(cluster.over(DEFAULTS));
    if (!"streams".equalsIgnoreCase(config.getProperty("group.protocol", "").strip())) {
      CLASSIC_DEFAULTS.forEach(config::putIfAbsent);
    }
    // Streams checks its interval against this key, and only with the prefix.
    long timeoutMs = TRANSACTION_MS + millis(config, StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 0);
    config.putIfAbsent(
        "producer.transaction.timeout.ms",
        Long.toString(millis(config, "transaction.timeout.ms", timeoutMs)));
    BoundedRocksDb.bytes(config.get(BoundedRocksDb.BYTES));
    config.putIfAbsent(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    config.put("application.id", cluster.topics().prefix());
    return config;
  }

  /**
   * Whether it has its partitions and is processing them.
   *
   * @throws KafkaException if it has failed
   */
  public boolean isRunning() {
    throwIfFailed();
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Whether a stream thread is stuck. */
  public boolean isStalled() {
    return Stalls.any(streams.metrics().values());
  }

  public boolean hasFailed() {
    return failure.get() != null;
  }

  public InstanceCounts counts() {
    return counts;
  }

  /** How many partitions it processes, or keeps a standby copy of. */
  public int tasks(boolean standby) {
    return streams.metadataForLocalThreads().stream()
        .mapToInt(thread -> (standby ? thread.standbyTasks() : thread.activeTasks()).size())
        .sum();
  }

  public void throwIfFailed() {
    Throwable error = failure.get();
    if (error != null) {
      throw error instanceof Stopped
          ? new KafkaException("the service stopped: " + error.getMessage())
          : new KafkaException("the service stopped", error);
    }
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public void close() {
    watcher.interrupt();
    streams.close(
        CloseOptions.timeout(hasFailed() ? CLOSE_FAILED_WITHIN : CLOSE_WITHIN)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    admin.close(Duration.ZERO);
  }

  private static long millis(Properties config, String key, long otherwise) {
    return (Long)
        ConfigDef.parseType(
            key, config.getOrDefault(key, otherwise).toString(), ConfigDef.Type.LONG);
  }

  /** Looks for what Streams would wait on, or die of, without a word. */
  private void watch(DiskSpace disk, TopicWatch topics, long everyMs) {
    try {
      while (!hasFailed()) {
        stopFor(disk.problem());
        stopFor(topics.problem());
        Thread.sleep(everyMs);
      }
    } catch (InterruptedException e) {
      // The service is closing.
    }
  }

  private void stopFor(@Nullable String problem) {
    if (problem != null) {
      failure.compareAndSet(null, new Stopped(problem));
    }
  }

  /** A failure whose message says all that the user needs. */
  private static final class Stopped extends KafkaException {
    private static final long serialVersionUID = 1;

    Stopped(String message) {
      super(message);
    }
  }
}

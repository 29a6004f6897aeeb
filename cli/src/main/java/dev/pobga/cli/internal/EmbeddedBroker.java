package dev.pobga.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.streams.internal.service.DiskSpace;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real KRaft broker and controller inside this process, on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** The same at every start, so that the directory can be opened again. */
  private static final String CLUSTER_ID = new Uuid(0x706f626761L, 1).toString();

  private static final long FENCE_WITHIN_MS = 1500;

  private final FileChannel lock;
  private final KafkaRaftServer server;
  private final int port;

  /**
   * Starts the broker, and returns once it serves.
   *
   * @param wantedPort the port to listen on, or 0 for any free one
   */
  public EmbeddedBroker(Path directory, int wantedPort) {
    this(directory, wantedPort, config -> {});
  }

  /** The same with a change to its settings, such as one more listener. */
  public EmbeddedBroker(Path directory, int wantedPort, Consumer<Properties> change) {
    lock = lock(directory);
    DiskSpace disk = new DiskSpace(directory);
    // A broker that cannot write ends the process, and says why only in Kafka's log.
    Exit.setHaltProcedure(
        (status, message) -> {
          System.err.println(
              "error: "
                  + Objects.requireNonNullElse(
                      disk.problem(),
                      "the embedded broker failed. Check the disk that holds "
                          + directory
                          + ", and run with --verbose for details."));
          Runtime.getRuntime().halt(status);
        });
    try {
      String full = disk.problem();
      if (full != null) {
        throw new InvalidInputException(full);
      }
      int controllerPort;
      try (ServerSocket broker = reserve(wantedPort);
          ServerSocket controller = reserve(0)) {
        port = broker.getLocalPort();
        controllerPort = controller.getLocalPort();
      }
      String logs = directory.resolve("kafka").toAbsolutePath().toString();
      boolean crashed =
          Files.exists(Path.of(logs, "meta.properties"))
              && !Files.exists(Path.of(logs, ".kafka_cleanshutdown"));
      format(logs);
      if (crashed) {
        fenceLastRun(config(logs, port, controllerPort), controllerPort);
      }
      Properties config = config(logs, port, controllerPort);
      change.accept(config);
      server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      unlock();
      throw e instanceof InvalidInputException mistake
          ? mistake
          : new KafkaException("the embedded broker did not start", e);
    }
  }

  public String servers() {
    return HOST + ":" + port;
  }

  /** Kafka would find a clash too, but would end the process without a word on the terminal. */
  private static FileChannel lock(Path directory) {
    if (directory.toAbsolutePath().toString().contains(",")) {
      throw new InvalidInputException(
          directory + ": Kafka cannot use a path with a comma. Give another --data-dir.");
    }
    try {
      Files.createDirectories(directory);
      FileChannel channel =
          FileChannel.open(
              directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() != null) {
        return channel;
      }
      channel.close();
    } catch (OverlappingFileLockException e) {
      // This process holds it, which is reported below.
    } catch (IOException e) {
      throw new InvalidInputException(
          directory + ": cannot keep data there. Give a --data-dir that can be written.", e);
    }
    throw new InvalidInputException(
        directory + " is in use by another pobga. Stop that one, or give another --data-dir.");
  }

  /**
   * Kafka binds its port seconds after it is chosen. One that the system picks could by then have
   * gone to an outgoing connection, so a free port is looked for below the range of those.
   */
  private static ServerSocket reserve(int port) {
    for (int tries = 0; port == 0 && tries < 50; tries++) {
      try {
        return new ServerSocket(
            ThreadLocalRandom.current().nextInt(20_000, 32_000),
            1,
            InetAddress.getAllByName(HOST)[0]);
      } catch (IOException inUse) {
        // Another is tried.
      }
    }
    try {
      return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "cannot listen on port %d (%s). Give another --broker-port, or use a running broker with --bootstrap-servers."
              .formatted(port, e.getMessage()),
          e);
    }
  }

  /**
   * Runs the controller alone until it has given up on the broker that crashed. Otherwise the new
   * one starts as the leader that the old one was, and may end a transaction just as that is taken
   * from it. The markers then go nowhere, and the service waits for them for ever.
   */
  private static void fenceLastRun(Properties config, int controllerPort)
      throws InterruptedException {
    config.put("process.roles", "controller");
    config.put("listeners", "CONTROLLER://%s:%d".formatted(HOST, controllerPort));
    config.put("broker.heartbeat.interval.ms", "20");
    config.put("broker.session.timeout.ms", "100");
    KafkaRaftServer controller =
        new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    controller.startup();
    try {
      Thread.sleep(FENCE_WITHIN_MS);
    } finally {
      controller.shutdown();
      controller.awaitShutdown();
    }
  }

  private static void format(String logs) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(CLUSTER_ID)
        .setDirectories(List.of(logs))
        .setMetadataLogDirectory(logs)
        .setControllerListenerName("CONTROLLER")
        .setReleaseVersion(MetadataVersion.latestProduction())
        .setIgnoreFormatted(true)
        .run();
  }

  private static Properties config(String logs, int port, int controllerPort) {
    Properties config = new Properties();
    config.put("process.roles", "broker,controller");
    config.put("node.id", "1");
    config.put("log.dirs", logs);
    config.put(
        "listeners",
        "PLAINTEXT://%s:%d,CONTROLLER://%s:%d".formatted(HOST, port, HOST, controllerPort));
    config.put("controller.listener.names", "CONTROLLER");
    config.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
    config.put("auto.create.topics.enable", "false");
    // One node needs no replicas, and few partitions and no delays make it start sooner.
    for (String key :
        List.of(
            "offsets.topic.replication.factor",
            "offsets.topic.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "transaction.state.log.num.partitions")) {
      config.put(key, "1");
    }
    config.put("group.initial.rebalance.delay.ms", "0");
    config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
    // Only closed segments are compacted or deleted. By default each grows to 1 GB or for a week,
    // and until then keeps every state that a learner was ever saved in.
    for (String key :
        List.of(
            "log.segment.bytes",
            "offsets.topic.segment.bytes",
            "transaction.state.log.segment.bytes")) {
      config.put(key, Integer.toString(Topics.MAX_RECORD_BYTES + (1 << 20)));
    }
    config.put("log.roll.hours", "24");
    config.put("log.index.size.max.bytes", Integer.toString(128 << 10));
    config.put("broker.heartbeat.interval.ms", "250");
    config.put("broker.session.timeout.ms", "6000");
    return config;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
    unlock();
  }

  private void unlock() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

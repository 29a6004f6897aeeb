package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.registry.StubRegistry;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Real processes under faults. {@code .ci/chaos} runs the long form. */
@Tag("alone")
class ChaosIT {
  private static final boolean LONG = "long".equals(System.getProperty("pobga.chaos"));
  private static final int LEARNERS = LONG ? 100 : 20;
  private static final int EVENTS = LONG ? 1_000_000 : 50_000;
  private static final int TIMES_EACH_FAULT = LONG ? 4 : 1;
  private static final int PARTITIONS = 4;
  private static final Duration TIMEOUT = Duration.ofMinutes(4);

  private enum Fault {
    KILL,
    BROKER_RESTART,
    WIPE,
    JOIN,
    REGISTRY_OUTAGE
  }

  /** A broker in a process of its own, so that it can be killed. */
  static final class Broker {
    private Broker() {}

    public static void main(String[] args) throws InterruptedException {
      System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "warn");
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(new EmbeddedBroker(Path.of(args[0]), Integer.parseInt(args[1]))::close));
      Thread.currentThread().join();
    }
  }

  /** After a failure it is kept, with the broker's topics and all that the processes printed. */
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Map<Integer, Child> instances = new ConcurrentHashMap<>();
  private final Map<Integer, Integer> ports = new ConcurrentHashMap<>();
  private final Map<Integer, LongAdder> replies = new ConcurrentSkipListMap<>();
  private final Map<String, List<Long>> decided = new HashMap<>();
  private final AtomicReference<Exception> unsent = new AtomicReference<>();
  private final ScheduledExecutorService asker = Executors.newSingleThreadScheduledExecutor();
  private int brokerPort;
  private Child broker;
  private Cluster cluster;
  private StubRegistry registry;
  private ChaosWorld world;
  private KafkaProducer<byte[], byte[]> producer;
  private DecisionReader decisions;

  @BeforeEach
  void start() throws IOException {
    brokerPort = Child.freePort();
    startBroker();
    registry = new StubRegistry(null);
    cluster =
        Cluster.at("127.0.0.1:" + brokerPort, "chaos")
            .withDefault("default.api.timeout.ms", "120000");
    world = new ChaosWorld(cluster.topics(), PARTITIONS, registry, LEARNERS);
    TopicSetup.ensure(cluster, PARTITIONS);
    producer =
        cluster
            .withDefault("delivery.timeout.ms", "600000")
            .withDefault("max.block.ms", "600000")
            .producer();
    decisions = DecisionReader.fromLatest(cluster, List.of(), key -> true);
    startInstance(0);
    startInstance(1);
    try (Sender sender = new Sender(cluster)) {
      world.specs.forEach(sender::apply);
    }
    // An agent gets its spec from its network's partition, which can take longer than --hold-for
    // while instances start on a busy machine. Events sent before then would be rejected.
    assertThat(missingDecisions()).hasSize(world.keys());
    awaitDecisions();
  }

  @AfterEach
  void stop() {
    asker.shutdownNow();
    instances.values().forEach(Child::close);
    broker.close();
    registry.close();
    producer.close(Duration.ZERO);
    decisions.close();
  }

  @Test
  void committedDecisionsAreThoseOfAnUndisturbedReplay() throws Exception {
    List<Fault> faults = new ArrayList<>();
    Collections.nCopies(TIMES_EACH_FAULT, List.of(Fault.values())).forEach(faults::addAll);
    Collections.shuffle(faults, new Random(8));
    int rounds = Math.floorDiv(EVENTS, world.keys() * 3 * faults.size()) + 1;
    Future<?> asking =
        asker.scheduleWithFixedDelay(this::askAboutALearner, 0, 200, TimeUnit.MILLISECONDS);

    for (int n = 0; n < faults.size(); n++) {
      send(rounds);
      awaitDecisions();
      // Each fault happens to a service that has recovered from the last, and is now at work.
      send(rounds);
      inject(faults.get(n), n, () -> send(rounds));
    }
    awaitDecisions();
    producer.flush();
    assertThat(unsent.get()).isNull();

    List<Long> sent = List.of(world.good, world.repeats, world.bad);
    await()
        .atMost(TIMEOUT)
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(() -> assertThat(outcomes()).isEqualTo(sent));
    read();
    assertThat(decided.keySet()).isEqualTo(world.expected().keySet());
    world
        .expected()
        .forEach((key, digests) -> assertThat(decided.get(key)).as(key).isEqualTo(digests));
    assertThat(asking.isDone()).isFalse();
    assertThat(replies.keySet()).contains(200).isSubsetOf(200, 503);
    System.out.printf(
        "chaos: %d faults; used, repeated and rejected %s; %d decisions equal; %d blocks an agent;"
            + " HTTP replies %s%n",
        faults.size(),
        sent,
        decided.values().stream().mapToInt(List::size).sum(),
        decided.get("ring@1").size(),
        replies);
  }

  private void inject(Fault fault, int n, Runnable meanwhile) throws Exception {
    int instance = n % 2;
    switch (fault) {
      case KILL, WIPE -> {
        instances.remove(instance).close();
        if (fault == Fault.WIPE) {
          ServiceRuntime.delete(directory.resolve("instance-" + instance));
        }
        meanwhile.run();
        startInstance(instance);
      }
      case BROKER_RESTART -> {
        if (n % 2 == 0) {
          broker.close();
        } else {
          broker.stop();
        }
        startBroker();
        meanwhile.run();
      }
      case JOIN -> {
        startInstance(2);
        instances.get(2).awaitReady();
        meanwhile.run();
        assertThat(instances.remove(2).stop().exit()).isZero();
      }
      case REGISTRY_OUTAGE -> {
        registry.outage = 503;
        world.evolveSchema();
        meanwhile.run();
        Deployment deployment = new Deployment(cluster);
        await()
            .atMost(TIMEOUT)
            .until(
                () ->
                    deployment.statuses().values().stream()
                        .anyMatch(status -> status.registry() != null));
        registry.outage = 0;
      }
    }
  }

  private void startBroker() throws IOException {
    broker = Child.of(Broker.class, directory, directory.resolve("broker"), brokerPort);
  }

  private void startInstance(int n) throws IOException {
    ports.put(n, Child.freePort());
    instances.put(
        n,
        Child.of(
            Main.class,
            directory,
            TestBroker.on(
                cluster,
                "serve",
                "--data-dir",
                directory.resolve("instance-" + n),
                "--port",
                ports.get(n),
                "--schema-registry",
                registry.url(),
                "--hold-for",
                "20s",
                "--standbys",
                1)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  private void send(int rounds) {
    for (int round = 0; round < rounds; round++) {
      world.round(
          record -> producer.send(record, (metadata, error) -> unsent.compareAndSet(null, error)));
    }
  }

  private void askAboutALearner() {
    for (int n : instances.keySet()) {
      try {
        int status =
            new Api("http://127.0.0.1:" + ports.get(n) + "/")
                .get("v1/learners/learner-" + n + "/history?limit=1")
                .status();
        replies.computeIfAbsent(status, none -> new LongAdder()).increment();
      } catch (UncheckedIOException e) {
        // It is down, or not up yet.
      }
    }
  }

  private void read() {
    for (PublishedDecision next; (next = decisions.next(Duration.ofMillis(200))) != null; ) {
      decided
          .computeIfAbsent(next.learner(), none -> new ArrayList<>())
          .add(ChaosWorld.digest(Records.fields(next)));
    }
  }

  private void awaitDecisions() {
    await()
        .atMost(TIMEOUT)
        .pollInSameThread()
        .until(
            () -> {
              for (Child instance : instances.values()) {
                assertThat(instance.isAlive()).as(instance.printed()).isTrue();
              }
              read();
              return missingDecisions();
            },
            Map::isEmpty);
  }

  /** How many decisions each learner that is behind has yet to publish. */
  private Map<String, Integer> missingDecisions() {
    Map<String, Integer> missing = new HashMap<>();
    world
        .expected()
        .forEach(
            (key, digests) ->
                missing.put(key, digests.size() - decided.getOrDefault(key, List.of()).size()));
    missing.values().removeIf(count -> count <= 0);
    return missing;
  }

  /** How many records were used, repeated and rejected. */
  private List<Long> outcomes() {
    Collection<Status> statuses = new Deployment(cluster).statuses().values();
    LongAdder rejected = new LongAdder();
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      Map<TopicPartition, Long> ends = new Deployment(cluster).ends(cluster.topics().rejected());
      consumer.assign(ends.keySet());
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        rejected.add(consumer.poll(Duration.ofMillis(100)).count());
      }
    }
    return List.of(
        statuses.stream().mapToLong(Status::used).sum(),
        statuses.stream().mapToLong(Status::repeated).sum(),
        rejected.sum());
  }
}

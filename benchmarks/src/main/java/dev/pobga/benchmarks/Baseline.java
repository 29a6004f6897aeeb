package dev.pobga.benchmarks;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.streams.internal.service.Service;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;

/** A plain topology on the observations topic, run with the service's own Streams settings. */
final class Baseline implements AutoCloseable {
  // The service's intervals, when it keeps up and when it is behind.
  private static final long USUAL_COMMIT_MS = 100;
  private static final long BACKLOG_COMMIT_MS = 1000;

  private final KafkaStreams streams;

  private Baseline(Cluster cluster, Path directory, long commitMs, Consumer<Topology> rest) {

    Topology topology = new Topology();
    topology.addSource(
        "in",
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        cluster.topics().feedback(FeedbackKind.OBSERVATIONS));
    rest.accept(topology);
    streams =
        new KafkaStreams(
            topology,
            Service.config(
                cluster.withDefault("commit.interval.ms", Long.toString(commitMs)),
                directory.resolve("baselines")));
    streams.start();
  }

  /** Counts records in a field: no decoding, store or output. */
  static Baseline counting(Cluster cluster, Path directory) {
    return new Baseline(
        cluster,
        directory,
        BACKLOG_COMMIT_MS,
        topology -> topology.addProcessor("count", Counter::new, "in"));
  }

  /** Counts, and commits as soon as its records stop coming, as the service does. */
  static class Counter implements Processor<byte[], byte[], byte[], byte[]> {
    private long count;
    private long atLastTick;
    private long committed;

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      context.schedule(
          Duration.ofMillis(50),
          PunctuationType.WALL_CLOCK_TIME,
          now -> {
            if (count == atLastTick && count > committed) {
              committed = count;
              context.commit();
            }
            atLastTick = count;
          });
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      count++;
    }
  }

  /** Copies the records that end a block to the decisions topic. */
  static Baseline forwarding(Cluster cluster, Path directory) {
    return new Baseline(
        cluster,
        directory,
        USUAL_COMMIT_MS,
        topology -> {
          topology.addProcessor("forward", Forwarder::new, "in");
          publish(topology, cluster, "forward");
        });
  }

  private static final class Forwarder extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      if (record.headers().lastHeader(Latency.LAST) != null) {
        context().forward(record);
      }
    }
  }

  static Baseline textbook(Cluster cluster, Path directory) {
    return new Baseline(
        cluster,
        directory,
        BACKLOG_COMMIT_MS,
        topology -> {
          topology.addProcessor("learn", Textbook::new, "in");
          topology.addStateStore(
              Stores.keyValueStoreBuilder(
                      Stores.persistentKeyValueStore(Textbook.STORE),
                      Serdes.String(),
                      Serdes.ByteArray())
                  .withCachingEnabled(),
              "learn");
          publish(topology, cluster, "learn");
        });
  }

  private static void publish(Topology topology, Cluster cluster, String from) {
    topology.addSink(
        "out",
        cluster.topics().decisions(),
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        from);
  }

  @Override
  public void close() {
    streams.close();
  }
}

package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.CommitHook;
import dev.pobga.streams.internal.state.History;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Every input topic into one processor, with its two stores and a sink for each output. */
public final class LearnerTopology {
  private static final Duration TICK = Duration.ofMillis(20);

  private LearnerTopology() {}

  public static Topology build(
      Settings settings,
      InstanceCounts counts,
      Supplier<CommitInterval> commitIntervals,
      Supplier<ReadProgress> progress,
      Supplier<ThreadShare> shares,
      InputLogs logs) {
    Topics topics = settings.topics();
    Topology topology = new Topology();
    topology.addSource(
        AutoOffsetReset.earliest(),
        "inputs",
        new RecordTimes(topics),
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topics.inputs().toArray(String[]::new));
    BacklogDetector backlog = new BacklogDetector();

    topology.addProcessor(
        "learners",
        () ->
            new LearnerProcessor(
                context ->
                    new PartitionProcessor(
                        context,
                        settings,
                        backlog,
                        commitIntervals.get(),
                        progress.get(),
                        shares.get(),
                        logs,
                        counts)),
        "inputs");
    Map<String, String> changelog =
        Map.of("max.message.bytes", Integer.toString(settings.recordBytes()));
    topology.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(Topics.STATE_STORE),
                Serdes.Bytes(),
                Serdes.ByteArray())
            .withLoggingEnabled(changelog),
        "learners");
    topology.addStateStore(new CommitHook.Builder(), "learners");
    // Duplicates are retained because several blocks can close in one millisecond.
    topology.addStateStore(
        Stores.windowStoreBuilder(
                Stores.persistentWindowStore(
                    Topics.HISTORY_STORE, History.KEPT, Duration.ofMillis(1), true),
                Serdes.String(),
                Serdes.ByteArray())
            .withLoggingEnabled(changelog),
        "learners");
    ByteArraySerializer bytes = new ByteArraySerializer();
    for (String topic : topics.outputs()) {
      if (!topic.equals(topics.layout())) {
        topology.addSink(sinkOf(topic), topic, bytes, bytes, "learners");
      }
    }
    StreamPartitioner<byte[], byte[]> toOwner = toOwner(settings.partitions());
    for (String topic : List.of(topics.rerouted(), topics.consensus())) {
      topology.addSink(sinkOf(topic), topic, bytes, bytes, toOwner, "learners");
    }
    return topology;
  }

  // The method that is to be removed is still the interface's only abstract one.
  @SuppressWarnings("removal")
  private static StreamPartitioner<byte[], byte[]> toOwner(int owners) {
    return (topic, key, value, count) -> Optional.of(Set.of(Topics.partitionOf(key, owners)));
  }

  static String sinkOf(String topic) {
    return "to-" + topic;
  }

  /**
   * Streams calls {@code init} again after a rolled-back transaction, which drops the heap's state.
   */
  private static final class LearnerProcessor implements Processor<byte[], byte[], byte[], byte[]> {
    private final Function<ProcessorContext<byte[], byte[]>, PartitionProcessor> start;
    private @Nullable PartitionProcessor task;

    LearnerProcessor(Function<ProcessorContext<byte[], byte[]>, PartitionProcessor> start) {
      this.start = start;
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      task = start.apply(context);
      context.schedule(
          TICK,
          PunctuationType.WALL_CLOCK_TIME,
          now -> {
            requireNonNull(task).tick(now);
            task.commitIfDue();
          });
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      requireNonNull(task).process(record);
      task.commitIfDue();
    }
  }
}

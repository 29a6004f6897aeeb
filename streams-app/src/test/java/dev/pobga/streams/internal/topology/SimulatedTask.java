package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.SimulatedKafka.TOPICS;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.CommitHook;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.WindowStore;

/**
 * One partition's real processor, in a stand-in for Streams' task. Streams' test driver commits
 * every record, and takes too long to start for thousands of crashes.
 */
final class SimulatedTask implements ReadProgress.Source {
  private static final List<String> INPUTS = TOPICS.inputs();
  private static final Settings SETTINGS =
      new Settings(
          TOPICS,
          SimulatedKafka.PARTITIONS,
          new RecordSerdes(Format.AVRO, null),
          Duration.ofHours(1),
          1000,
          Set.of(),
          Topics.MAX_RECORD_BYTES);

  /** The state as it was last committed. */
  final NavigableMap<Bytes, byte[]> changelog = new TreeMap<>();

  private final SimulatedKafka kafka;
  private final int number;
  private final String guarantee;
  private final NavigableMap<Bytes, byte[]> state = new TreeMap<>();
  private final List<Map.Entry<String, Record<byte[], byte[]>>> written = new ArrayList<>();
  private final Map<String, Long> positions = new HashMap<>();
  private final Set<String> consumed = new HashSet<>();
  private CommitHook hook;
  private ReadProgress progress;
  private PartitionProcessor processor;
  private ProcessorRecordContext inHand;

  SimulatedTask(SimulatedKafka kafka, int number, String guarantee) {
    this.kafka = kafka;
    this.number = number;
    this.guarantee = guarantee;
    restart();
  }

  /** Loses all that is not committed, and starts from the changelog and the group's offsets. */
  void restart() {
    kafka.end(written, false);
    written.clear();
    state.clear();
    state.putAll(changelog);
    consumed.clear();
    INPUTS.forEach(topic -> positions.put(topic, kafka.partition(topic, number).committed));
    InternalProcessorContext<byte[], byte[]> context = context();
    hook = new CommitHook();
    hook.init(context, hook);
    progress = new ReadProgress(true);
    progress.polled(this, ConsumerRecords.empty());
    processor =
        new PartitionProcessor(
            context,
            SETTINGS,
            new BacklogDetector(),
            new CommitInterval(() -> 0, false),
            progress,
            new ThreadShare(() -> 0),
            kafka,
            kafka.counts);
  }

  /** Handles the earliest record that waits; false if there is none. */
  boolean step() {
    return step(false);
  }

  /** The same, but an event may come in a pack with those that directly follow it. */
  boolean step(boolean packs) {
    String topic = null;
    Map.Entry<Long, SimulatedKafka.Entry> first = null;
    for (String input : INPUTS) {
      SimulatedKafka.Partition partition = kafka.partition(input, number);
      if (positions.get(input) < partition.start || positions.get(input) > partition.end) {
        positions.put(input, partition.start);
        progress.reset(new TopicPartition(input, number));
      }
      var next = partition.entries.ceilingEntry(positions.get(input));
      if (next == null) {
        positions.put(input, partition.end);
      } else if (first == null || next.getValue().order() < first.getValue().order()) {
        topic = input;
        first = next;
      }
    }
    if (first == null) {
      return false;
    }
    long offset = first.getKey();
    Record<byte[], byte[]> record = first.getValue().record();
    List<ConsumerRecord<byte[], byte[]>> polled = new ArrayList<>();
    boolean isPack = packs && TOPICS.feedback().contains(topic);
    for (var each : kafka.partition(topic, number).entries.tailMap(offset).entrySet()) {
      if (polled.isEmpty() || (isPack && !isBehindAnother(topic, each.getValue()))) {
        polled.add(consumed(topic, each.getKey(), each.getValue().record()));
        positions.put(topic, each.getKey() + 1);
      }
    }
    if (isPack) {
      record = record.withHeaders(EventPacks.of(polled).headers());
    }
    consumed.add(topic);
    progress.polled(
        this, new ConsumerRecords<>(Map.of(new TopicPartition(topic, number), polled), Map.of()));
    inHand =
        new ProcessorRecordContext(record.timestamp(), offset, number, topic, record.headers());
    processor.process(record);
    return true;
  }

  private boolean isBehindAnother(String topic, SimulatedKafka.Entry entry) {
    return INPUTS.stream()
        .filter(other -> !other.equals(topic))
        .map(other -> kafka.partition(other, number).entries.ceilingEntry(positions.get(other)))
        .anyMatch(next -> next != null && next.getValue().order() < entry.order());
  }

  private ConsumerRecord<byte[], byte[]> consumed(
      String topic, long offset, Record<byte[], byte[]> record) {
    return new ConsumerRecord<>(
        topic,
        number,
        offset,
        record.timestamp(),
        TimestampType.CREATE_TIME,
        0,
        0,
        record.key(),
        record.value(),
        record.headers(),
        Optional.empty());
  }

  boolean hasUncommittedOutput() {
    return !written.isEmpty();
  }

  void tick() {
    processor.tick(kafka.now);
  }

  void commit() {
    writeChangelog();
    kafka.end(written, true);
    written.clear();
    consumed.forEach(topic -> kafka.partition(topic, number).committed = positions.get(topic));
  }

  /**
   * The first part of a commit. Without transactions, a crash can follow it and leave it standing.
   */
  void writeChangelog() {
    hook.flushCache();
    changelog.clear();
    changelog.putAll(state);
  }

  @Override
  public Map<TopicPartition, Long> ends(int partition) {
    return INPUTS.stream()
        .collect(
            Collectors.toMap(
                topic -> new TopicPartition(topic, number),
                topic -> kafka.partition(topic, number).end));
  }

  @Override
  public long passedUpTo(TopicPartition partition) {
    return positions.get(partition.topic());
  }

  @SuppressWarnings("unchecked")
  private InternalProcessorContext<byte[], byte[]> context() {
    return stub(
        InternalProcessorContext.class,
        (method, args) ->
            switch (method) {
              case "currentSystemTimeMs" -> kafka.now;
              case "taskId" -> new TaskId(0, number);
              case "appConfigs" -> Map.of(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, guarantee);
              case "recordMetadata" -> Optional.of(inHand);
              case "getStateStore" -> store((String) args[0]);
              case "forward" ->
                  written.add(
                      Map.entry(
                          ((String) args[1]).substring(LearnerTopology.sinkOf("").length()),
                          (Record<byte[], byte[]>) args[0]));
              case "register",
                  "recordContext",
                  "setRecordContext",
                  "currentNode",
                  "setCurrentNode" ->
                  null;
              default -> throw new UnsupportedOperationException(method);
            });
  }

  @SuppressWarnings("unchecked")
  private Object store(String name) {
    if (name.equals(Topics.HISTORY_STORE)) {
      // History changes no plan.
      return stub(WindowStore.class, (method, args) -> null);
    }
    if (!name.equals(Topics.STATE_STORE)) {
      return hook;
    }
    return stub(
        KeyValueStore.class,
        (method, args) ->
            switch (method) {
              case "get" -> state.get((Bytes) args[0]);
              case "range" -> range((Bytes) args[0], (Bytes) args[1]);
              case "putAll" -> {
                ((List<KeyValue<Bytes, byte[]>>) args[0])
                    .forEach(entry -> state.compute(entry.key, (key, old) -> entry.value));
                yield null;
              }
              default -> throw new UnsupportedOperationException(method);
            });
  }

  @SuppressWarnings("unchecked")
  private Object range(Bytes from, Bytes to) {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
    state
        .subMap(from, true, to, true)
        .forEach((key, value) -> entries.add(KeyValue.pair(key, value)));
    return stub(
        KeyValueIterator.class,
        (method, args) -> {
          if (method.equals("forEachRemaining")) {
            entries.forEach((java.util.function.Consumer<KeyValue<Bytes, byte[]>>) args[0]);
          } else if (!method.equals("close")) {
            throw new UnsupportedOperationException(method);
          }
          return null;
        });
  }

  /** The processor uses a few of these interfaces' many methods. */
  private static <T> T stub(Class<T> type, BiFunction<String, Object[], Object> calls) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> calls.apply(method.getName(), args)));
  }
}

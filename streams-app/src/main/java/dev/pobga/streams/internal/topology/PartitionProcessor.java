package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.BufferedStore;
import dev.pobga.streams.internal.state.CheckpointBudget;
import dev.pobga.streams.internal.state.CommitHook;
import dev.pobga.streams.internal.state.Deadlines;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import dev.pobga.streams.internal.state.StoredOffsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * One partition's keys. It routes records to their {@link KeyProcessor}s, and serves their
 * deadlines.
 */
final class PartitionProcessor {
  private static final int MAX_KEY_BYTES = 2_000;
  private static final long STATUS_DELAY_MS = 500;
  private static final long BUSY_STATUS_DELAY_MS = 2_000;
  private static final long TICK_NANOS = Duration.ofMillis(200).toNanos();

  /** Nobody still waits for the answer to a question this old, even by another clock. */
  private static final long STALE_MS = 60_000;

  private final ProcessorContext<byte[], byte[]> context;
  private final Settings settings;
  private final BufferedStore store;
  private final OutputForwarder forwarder;
  private final Deadlines deadlines;
  private final BacklogDetector backlog;
  private final CommitInterval commitInterval;
  private final SpecCache specs = new SpecCache();
  private final CheckpointBudget checkpointBudget = new CheckpointBudget();
  private final KeyProcessorCache processors;
  private final GatheredEvents gathered;
  private final Answers answers;
  private final ThreadShare share;
  private final ReadProgress.Task progress;
  private final AppliedOffsets applied;

  PartitionProcessor(
      ProcessorContext<byte[], byte[]> context,
      Settings settings,
      BacklogDetector backlog,
      CommitInterval commitInterval,
      ReadProgress progress,
      ThreadShare share,
      InputLogs logs,
      InstanceCounts counts) {
    this.share = share;
    gathered = new GatheredEvents(share::start);
    this.progress = progress.start(context.taskId().partition(), backlog);
    this.commitInterval = commitInterval;
    this.backlog = backlog;
    backlog.running(context.currentSystemTimeMs(), 0);
    this.context = context;
    this.settings = settings;
    store = new BufferedStore(context.getStateStore(Topics.STATE_STORE));
    forwarder =
        new OutputForwarder(
            context, context.getStateStore(Topics.HISTORY_STORE), settings, commitInterval, counts);
    answers = new Answers(settings, forwarder.history());
    deadlines = new Deadlines(store);
    applied =
        new AppliedOffsets(
            context.taskId().partition(),
            new StoredOffsets(store),
            logs,
            this.progress,
            StreamsConfig.EXACTLY_ONCE_V2.equals(
                context.appConfigs().get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG)),
            counts.lost());
    processors =
        new KeyProcessorCache(Runtime.getRuntime().maxMemory() / 2 / settings.partitions());
    commitInterval.transactionEnded();
    CommitHook.set(context, this::beforeCommit);
  }

  private void beforeCommit() {
    applyGathered(context.currentSystemTimeMs());
    processors.saveAll();
    applied.save();
    store.flush();
    commitInterval.transactionEnded();
  }

  void process(Record<byte[], byte[]> record) {
    long now = context.currentSystemTimeMs();
    commitInterval.working();
    List<ConsumerRecord<byte[], byte[]>> events = EventPacks.eventsOf(record.headers());
    if (events != null) {
      backlog.running(now, record.timestamp());
      gather(events, now);
      return;
    }
    applyGathered(now);
    RecordMetadata from = context.recordMetadata().orElseThrow();
    boolean isNew = applied.take(from.topic(), from.offset());
    progress.handled(from.topic(), from.offset());
    if (from.topic().equals(settings.topics().questions())) {
      if (isNew) {
        answer(record, from, now);
      }
      return;
    }

    // The topology makes states look old, so that they are read first.
    backlog.running(
        now, from.topic().equals(settings.topics().consensus()) ? now : record.timestamp());
    if (!isNew || isCopy(record, from)) {
      return;
    }
    InputRecord input =
        new InputRecord(
            from.topic(),
            from.partition(),
            from.offset(),
            now,
            record.value(),
            headerOf(record.headers(), from.topic()),
            RecordTimes.sent(record.headers(), record.timestamp(), now));
    route(record.key(), record.headers(), input, now);
  }

  private void gather(List<ConsumerRecord<byte[], byte[]>> events, long now) {
    for (ConsumerRecord<byte[], byte[]> event : events) {
      if (applied.take(event.topic(), event.offset())) {
        gather(event, now);
      }
    }
    ConsumerRecord<byte[], byte[]> last = events.get(events.size() - 1);
    progress.handled(last.topic(), last.offset());
  }

  private void gather(ConsumerRecord<byte[], byte[]> event, long now) {
    InputRecord input =
        new InputRecord(
            event.topic(),
            event.partition(),
            event.offset(),
            now,
            event.value(),
            headerOf(event.headers(), event.topic()),
            RecordTimes.sent(event.headers(), event.timestamp(), now));
    KeyProcessorCache.Slot slot =
        event.key() == null || isTooLarge(input) ? null : processors.find(event.key());
    if (slot == null) {
      route(event.key(), event.headers(), input, now);
      return;
    }
    gathered.add(slot, input);
    if (gathered.isFull()) {
      applyGathered(now);
    }
  }

  private void applyGathered(long now) {
    if (!gathered.isEmpty()) {
      gathered.apply(
          (slot, events) -> {
            long statusBy = busyStatusBy(now);
            for (InputRecord event : events) {
              slot.processor.receive(event, now, statusBy);
            }
            scheduleNext(slot);
          });
    }
  }

  private boolean isTooLarge(InputRecord input) {
    return input.size() > settings.recordBytes() - InputRecord.OVERHEAD_BYTES;
  }

  /** Gives a record to its key's processor at once, passes it on, or rejects it. */
  private void route(byte[] keyBytes, Headers headers, InputRecord read, long now) {
    InputRecord input = read;
    KeyProcessorCache.Slot slot = keyBytes == null ? null : processors.find(keyBytes);
    String key;
    try {
      key = slot == null ? keyOf(keyBytes) : slot.processor.key();
      if (read.topic().equals(settings.topics().rerouted())) {
        input = rerouted(headers, read);
      }
      if (isTooLarge(input)) {
        throw new InvalidInputException(
            "the record has %,d bytes, too many to pass on within the topics' max.message.bytes of %,d."
                .formatted(input.size(), settings.recordBytes()));
      }
    } catch (InvalidInputException e) {
      forwarder.reject(keyBytes, input, String.valueOf(e.getMessage()));
      return;
    }
    // Other clients hash keys differently. Only their records pay for the extra hop.
    if (slot == null && Topics.partitionOf(keyBytes, settings.partitions()) != read.partition()) {
      forwarder.reroute(key, input);
      forwarder.counts().rerouted().increment();
      return;
    }
    slot = slot == null ? slotOf(key, now) : slot;
    slot.processor.receive(input, now, statusBy(now));
    scheduleNext(slot);
  }

  private boolean isCopy(Record<byte[], byte[]> record, RecordMetadata from) {
    return from.topic().equals(settings.topics().specs())
        && record.headers().lastHeader(Topics.COPY_HEADER) != null;
  }

  /** What another partition has passed on, or the reader of a source has made. */
  private InputRecord rerouted(Headers headers, InputRecord carrier) {
    Header named = headers.lastHeader(Topics.TOPIC_HEADER);
    if (named == null || named.value() == null) {
      return InputRecord.fromBytes(carrier.value()).receivedAt(carrier.received());
    }
    String topic = new String(named.value(), UTF_8);
    return new InputRecord(
        topic,
        carrier.partition(),
        carrier.offset(),
        carrier.received(),
        carrier.value(),
        headerOf(headers, topic),
        carrier.sent());
  }

  private void answer(Record<byte[], byte[]> record, RecordMetadata from, long now) {
    try {
      String key = keyOf(record.key());
      Question question = Question.fromBytes(record.value());
      if (now - question.time() < STALE_MS) {
        KeyProcessor processor = processors.peek(record.key());
        forwarder.answer(
            record, answers.to(question, processor == null ? processorOf(key) : processor, now));
      }
    } catch (InvalidInputException e) {
      forwarder.reject(
          record.key(),
          new InputRecord(from.topic(), from.partition(), from.offset(), now, record.value(), null),
          String.valueOf(e.getMessage()));
    }
  }

  private KeyProcessor processorOf(String key) {
    return new KeyProcessor(
        key,
        new KeyStateStore(store, key),
        forwarder,
        specs,
        checkpointBudget,
        backlog,
        progress,
        share);
  }

  private byte @Nullable [] headerOf(Headers headers, String topic) {
    Header header =
        headers.lastHeader(
            topic.equals(settings.topics().specs()) ? InitialStates.HEADER : SchemaId.HEADER);
    return header == null ? null : header.value();
  }

  /** Serves the deadlines that are due, for a bounded time; the rest wait for the next call. */
  void tick(long now) {
    applyGathered(now);
    backlog.running(now, now);
    applied.tick(now);
    long started = System.nanoTime();
    while (System.nanoTime() - started < TICK_NANOS && !commitInterval.isOverdue()) {
      String key = deadlines.takeDue(now);
      if (key == null) {
        return;
      }
      commitInterval.working();
      KeyProcessorCache.Slot slot = slotOf(key, now);
      slot.due = Learner.NEVER;
      slot.processor.tick(now, statusBy(now));
      scheduleNext(slot);
    }
  }

  /** A millisecond for each key that is waiting already holds a task to 1,000 statuses a second. */
  private long statusBy(long now) {
    return now + Math.max(STATUS_DELAY_MS, deadlines.size());
  }

  /** A status costs as much as dozens of events, so a busy task with many keys writes fewer. */
  private long busyStatusBy(long now) {
    return Math.max(statusBy(now), now + Math.min(BUSY_STATUS_DELAY_MS, 8L * deadlines.size()));
  }

  void commitIfDue() {
    if (commitInterval.takeCommit(context.currentSystemTimeMs())) {
      context.commit();
    }
  }

  private static String keyOf(byte @Nullable [] bytes) {
    if (bytes != null && bytes.length > 0 && bytes.length <= MAX_KEY_BYTES) {
      String key = new String(bytes, UTF_8);
      if (Arrays.equals(bytes, key.getBytes(UTF_8))
          && key.chars().noneMatch(Character::isISOControl)) {
        return key;
      }
    }
    throw new InvalidInputException(
        (bytes == null ? "the record has no key." : "the key is not a name.")
            + " Use the learner's name, in plain UTF-8.");
  }

  private KeyProcessorCache.Slot slotOf(String key, long now) {
    byte[] bytes = key.getBytes(UTF_8);
    KeyProcessorCache.Slot slot = processors.find(bytes);
    if (slot != null) {
      return slot;
    }
    // Making room may take a key out of the heap.
    applyGathered(now);
    return processors.add(bytes, processorOf(key));
  }

  private void scheduleNext(KeyProcessorCache.Slot slot) {
    long deadline = slot.processor.deadline();
    if (deadline < slot.due) {
      slot.due = deadline;
      deadlines.scheduleBy(slot.processor.key(), deadline);
      processors.weigh(slot);
    }
  }
}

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
import dev.pobga.streams.internal.state.CommitHook;
import dev.pobga.streams.internal.state.Deadlines;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * One partition's keys. It routes records to their {@link KeyProcessor}s, and rings their alarms.
 */
final class PartitionProcessor {
  private static final int MAX_KEY_BYTES = 2_000;
  private static final long STATUS_DELAY_MS = 500;
  private static final long TICK_NANOS = Duration.ofMillis(200).toNanos();

  /** Nobody still waits for the answer to a question this old, even by another clock. */
  private static final long STALE_MS = 60_000;

  private final ProcessorContext<byte[], byte[]> context;
  private final Settings settings;
  private final BufferedStore store;
  private final OutputForwarder outbox;
  private final Deadlines alarms;
  private final BacklogDetector stalls;
  private final CommitInterval pace;
  private final SpecCache specs = new SpecCache();
  private final KeyProcessorCache seats;
  private final Answers answers;

  PartitionProcessor(
      ProcessorContext<byte[], byte[]> context,
      Settings settings,
      BacklogDetector stalls,
      CommitInterval pace,
      InstanceCounts counts) {
    this.pace = pace;
    this.stalls = stalls;
    stalls.running(context.currentSystemTimeMs(), 0);
    this.context = context;
    this.settings = settings;
    store = new BufferedStore(context.getStateStore(Topics.STATE_STORE));
    outbox = new OutputForwarder(context, settings, pace, counts);
    answers = new Answers(settings, context.getStateStore(Topics.HISTORY_STORE));
    alarms = new Deadlines(store);
    seats = new KeyProcessorCache(Runtime.getRuntime().maxMemory() / 2 / settings.partitions());
    pace.transactionEnded();
    CommitHook.set(context, this::beforeCommit);
  }

  private void beforeCommit() {
    seats.saveAll();
    store.flush();
    pace.transactionEnded();
  }

  void process(Record<byte[], byte[]> record) {
    long now = context.currentSystemTimeMs();
    pace.working();
    RecordMetadata from = context.recordMetadata().orElseThrow();
    if (from.topic().equals(settings.topics().questions())) {
      answer(record, from, now);
      return;
    }
    // The topology makes states look old, so that they are read first.
    stalls.running(
        now, from.topic().equals(settings.topics().consensus()) ? now : record.timestamp());
    InputRecord envelope =
        new InputRecord(
            from.topic(),
            from.partition(),
            from.offset(),
            now,
            record.value(),
            headerOf(record, from.topic()));
    KeyProcessorCache.Slot slot = record.key() == null ? null : seats.find(record.key());
    String key;
    try {
      key = slot == null ? keyOf(record.key()) : slot.seat.key();
      if (from.topic().equals(settings.topics().rerouted())) {
        envelope = InputRecord.fromBytes(record.value());
      }
      if (envelope.size() > settings.recordBytes() - InputRecord.OVERHEAD_BYTES) {
        throw new InvalidInputException(
            "the record has %,d bytes, too many to pass on within the topics' max.message.bytes of %,d."
                .formatted(envelope.size(), settings.recordBytes()));
      }
    } catch (InvalidInputException e) {
      outbox.reject(record.key(), envelope, String.valueOf(e.getMessage()));
      return;
    }
    // Other clients hash keys differently. Only their records pay for the extra hop.
    if (slot == null
        && Topics.partitionOf(record.key(), settings.partitions()) != from.partition()) {
      outbox.reroute(key, envelope);
      outbox.counts().rerouted().increment();
      return;
    }
    slot = slot == null ? slotOf(key) : slot;
    slot.seat.receive(envelope, now, statusBy(now));
    settle(slot);
  }

  private void answer(Record<byte[], byte[]> record, RecordMetadata from, long now) {
    try {
      String key = keyOf(record.key());
      Question question = Question.fromBytes(record.value());
      if (now - question.time() < STALE_MS) {
        KeyProcessor seat = seats.peek(record.key());
        outbox.answer(record, answers.to(question, seat == null ? seatOf(key) : seat, now));
      }
    } catch (InvalidInputException e) {
      outbox.reject(
          record.key(),
          new InputRecord(from.topic(), from.partition(), from.offset(), now, record.value(), null),
          String.valueOf(e.getMessage()));
    }
  }

  private KeyProcessor seatOf(String key) {
    return new KeyProcessor(
        key, settings, new KeyStateStore(store, key), outbox, specs, stalls, pace);
  }

  private byte @Nullable [] headerOf(Record<byte[], byte[]> record, String topic) {
    Header header =
        record
            .headers()
            .lastHeader(
                topic.equals(settings.topics().specs()) ? InitialStates.HEADER : SchemaId.HEADER);
    return header == null ? null : header.value();
  }

  /** Serves the alarms that are due, for a bounded time; the rest wait for the next call. */
  void tick(long now) {
    stalls.running(now, now);
    long started = System.nanoTime();
    while (System.nanoTime() - started < TICK_NANOS && !pace.isOverdue()) {
      String key = alarms.takeDue(now);
      if (key == null) {
        return;
      }
      pace.working();
      KeyProcessorCache.Slot slot = slotOf(key);
      slot.alarm = Learner.NEVER;
      slot.seat.tick(now, statusBy(now));
      settle(slot);
    }
  }

  /** A millisecond for each key that is waiting already holds a task to 1,000 statuses a second. */
  private long statusBy(long now) {
    return now + Math.max(STATUS_DELAY_MS, alarms.size());
  }

  void commitIfDue() {
    if (pace.takeCommit(context.currentSystemTimeMs())) {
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

  private KeyProcessorCache.Slot slotOf(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    KeyProcessorCache.Slot slot = seats.find(bytes);
    return slot != null ? slot : seats.add(bytes, seatOf(key));
  }

  private void settle(KeyProcessorCache.Slot slot) {
    long deadline = slot.seat.deadline();
    if (deadline < slot.alarm) {
      slot.alarm = deadline;
      alarms.ringBy(slot.seat.key(), deadline);
      seats.weigh(slot);
    }
  }
}

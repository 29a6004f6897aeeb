package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.streams.internal.state.StoredOffsets;
import dev.pobga.streams.internal.state.StoredOffsets.Position;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which records of its inputs a task has applied. The group's offsets can expire or be reset while
 * the state lives on, so the state keeps its own, and what it has seen is passed over.
 *
 * <p>They also show what retention deleted before it was read. A gap in the offsets is not enough
 * for that, as transactions' markers, aborted records and compaction leave gaps too. Only a gap
 * that reaches the start of the log is a loss.
 */
final class AppliedOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(AppliedOffsets.class);

  /** Asking the brokers blocks the thread, so after a failure it is left to work for this long. */
  private static final long ASK_AGAIN_MS = 5000;

  /** Idle inputs are looked at this often, beside each commit. */
  private static final long LOOK_EVERY_MS = 1000;

  private static final class Input {
    String topicId = "";

    /** The first offset that has not been applied. */
    long next;

    /** The first offset that is not accounted for, or -1 if that is not known. */
    long reached = -1;

    /** The log's first offset when the brokers were last asked. */
    long start;

    /** How far this run of the task has read, whether it applied the records or passed them. */
    long read = -1;

    boolean hasWarnedOfRepeats;
    @Nullable Position saved;
    @Nullable Position atLastCommit;
  }

  private final int partition;
  private final StoredOffsets stored;
  private final InputLogs logs;
  private final ReadProgress.Task progress;
  private final boolean isTransactional;
  private final LongAdder lost;
  private final Map<String, Input> inputs = new HashMap<>();
  private long lookAt;

  AppliedOffsets(
      int partition,
      StoredOffsets stored,
      InputLogs logs,
      ReadProgress.Task progress,
      boolean isTransactional,
      LongAdder lost) {
    this.partition = partition;
    this.stored = stored;
    this.logs = logs;
    this.progress = progress;
    this.isTransactional = isTransactional;
    this.lost = lost;
  }

  /** Notes a record as applied; false if it had been already, and must be passed over. */
  boolean take(String topic, long offset) {
    refresh();
    Input input = requireNonNull(inputs.get(topic));
    if (offset < (input.read < 0 ? input.next : input.read)) {
      // The log may have been replaced or cut short since the brokers were asked.
      compare(topic, input, requireNonNull(logs.of(partition).get(topic)));
    }
    reach(topic, input, offset);
    input.read = offset + 1;
    if (offset < input.next) {
      if (!input.hasWarnedOfRepeats) {
        input.hasWarnedOfRepeats = true;
        LOG.warn(
            "Partition {} of {} is being read again from offset {}, as the group's offsets expired"
                + " or were reset. Records before offset {} have been applied, and are passed"
                + " over.",
            partition,
            topic,
            offset,
            input.next);
      }
      return false;
    }
    input.next = offset + 1;
    input.reached = Math.max(input.reached, input.next);
    return true;
  }

  /** Finds losses that no record follows. */
  void tick(long now) {
    if (now >= lookAt) {
      try {
        refresh();
        followConsumer();
        lookAt = now + LOOK_EVERY_MS;
      } catch (org.apache.kafka.common.errors.TimeoutException e) {
        lookAt = now + ASK_AGAIN_MS;
      }
    }
  }

  /**
   * Writes the offsets for the commit that follows. Without a transaction they could outlast a
   * crash that the state and decisions did not, so then they trail by one commit.
   */
  void save() {
    followConsumer();
    inputs.forEach(
        (topic, input) -> {
          Position now =
              input.reached < 0 ? null : new Position(input.topicId, input.next, input.reached);
          Position safe = isTransactional ? now : input.atLastCommit;
          input.atLastCommit = now;
          if (safe != null && !safe.equals(input.saved)) {
            stored.put(topic, safe);
            input.saved = safe;
          }
        });
  }

  /** Asks the brokers at the start, and again whenever the consumer has lost its place. */
  private void refresh() {
    if (inputs.isEmpty()) {
      logs.of(partition).forEach((topic, log) -> inputs.put(topic, load(topic, log)));
    } else if (progress.wasReset()) {
      logs.of(partition)
          .forEach((topic, log) -> requireNonNull(inputs.get(topic)).start = log.start());
    }
    progress.resetSeen();
  }

  private Input load(String topic, InputLogs.Log log) {
    Input input = new Input();
    input.saved = stored.get(topic);
    Position from = input.saved == null ? new Position(log.topicId(), 0, -1) : input.saved;
    input.topicId = from.topicId();
    input.next = from.next();
    input.reached = from.reached();
    // The group is ahead where the first release did the reading, or an operator skipped records.
    if (input.topicId.equals(log.topicId()) && log.committed() <= log.end()) {
      input.next = Math.max(input.next, log.committed());
      input.reached = Math.max(input.reached, log.committed());
    }
    compare(topic, input, log);
    return input;
  }

  /** Makes sure that offsets which now belong to other records are not taken for applied. */
  private void compare(String topic, Input input, InputLogs.Log log) {
    input.start = log.start();
    if (!input.topicId.equals(log.topicId())) {
      LOG.warn(
          "The topic {} was deleted and made again. All of its partition {} is taken as new.",
          topic,
          partition);
      input.topicId = log.topicId();
      input.next = 0;
      input.reached = 0;
      // The group can be left with an offset of the old topic, which skips the new one's first.
      if (input.read < 0 && log.committed() <= log.end()) {
        input.start = Math.max(log.start(), log.committed());
      }
    } else if (log.end() < input.next) {
      LOG.warn(
          "Partition {} of {} ends at offset {}, though it had reached {}: the brokers have lost"
              + " records. Those from its end on are taken as new.",
          partition,
          topic,
          log.end(),
          input.next);
      input.next = log.end();
      input.reached = log.end();
    }
  }

  /** Steps over markers and aborted records at a log's end, which would later pass for a loss. */
  private void followConsumer() {
    if (!progress.wasReset()) {
      inputs.forEach(
          (topic, input) -> {
            long position = progress.position(topic);
            if (position >= Math.max(0, input.read)) {
              reach(topic, input, position);
            }
          });
    }
  }

  /** Notes that the consumer will give nothing more before this offset. */
  private void reach(String topic, Input input, long offset) {
    if (input.reached >= 0 && input.reached < input.start && input.start <= offset) {
      lost.add(input.start - input.reached);
      LOG.warn(
          "Up to {} records were lost: offsets {} to {} of {}, partition {}, were gone before the"
              + " service read them. Send them again if you can, and keep the topic's retention.ms"
              + " above the longest outage.",
          input.start - input.reached,
          input.reached,
          input.start - 1,
          topic,
          partition);
    }
    input.reached = Math.max(input.reached, offset);
  }
}

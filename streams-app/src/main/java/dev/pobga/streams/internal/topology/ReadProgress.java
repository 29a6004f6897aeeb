package dev.pobga.streams.internal.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Whether one thread's tasks have handled all that was sent to them by some time, which a calendar
 * period waits for before it closes.
 *
 * <p>Streams runs its timers whatever is still unread, and timestamps cannot show that a quiet
 * topic has nothing more. So when a period is due, the brokers are asked where the task's inputs
 * end, and the period closes once the task has got there. All of a task's learners share one such
 * question.
 */
public final class ReadProgress {
  /** Asking blocks the thread, so after a failure it is left to work for this long. */
  private static final long ASK_AGAIN_MS = 5000;

  /** The thread's consumer. */
  public interface Source {
    /** Where the inputs with this partition number end now; null if the brokers do not say. */
    @Nullable Map<TopicPartition, Long> ends(int partition);

    /** The offset before which every record has been passed on to Streams; -1 if not known. */
    long passedUpTo(TopicPartition partition);
  }

  private final boolean mayLag;
  private final Map<Integer, Task> tasks = new HashMap<>();
  private @Nullable Source source;
  private long askAt;

  /**
   * Starts with no tasks.
   *
   * @param mayLag false where each record is handled as it is sent, as in Streams' test driver
   */
  public ReadProgress(boolean mayLag) {
    this.mayLag = mayLag;
  }

  /** Notes the records that a poll passes on to Streams, which may keep them a while. */
  public void polled(Source consumer, ConsumerRecords<byte[], byte[]> records) {
    source = consumer;
    for (TopicPartition partition : records.partitions()) {
      Task task = tasks.get(partition.partition());
      List<ConsumerRecord<byte[], byte[]>> passed = records.records(partition);
      if (task != null && !passed.isEmpty()) {
        task.of(partition.topic()).passed = passed.get(passed.size() - 1).offset();
      }
    }
  }

  /**
   * Notes that the consumer had no valid place in a partition, and starts it from the beginning.
   */
  public void reset(TopicPartition partition) {
    Task task = tasks.get(partition.partition());
    if (task != null) {
      task.wasReset = true;
    }
  }

  /** Starts afresh for a task that has been assigned, or has rolled back. */
  Task start(int partition, BacklogDetector backlog) {
    Task task = new Task(partition, backlog);
    tasks.put(partition, task);
    return task;
  }

  /** The offsets of the last record of one input that Streams was given, and that was handled. */
  private static final class Offsets {
    long passed = -1;
    long handled = -1;
  }

  /** One task's progress. */
  final class Task {
    private final int partition;
    private final BacklogDetector backlog;
    private final Map<String, Offsets> byTopic = new HashMap<>();

    /** The ends that are awaited, if any, and when they were asked for. */
    private @Nullable Map<TopicPartition, Long> ends;

    private boolean wasReset;
    private long askedAt;
    private long readUpTo = Long.MIN_VALUE;

    private Task(int partition, BacklogDetector backlog) {
      this.partition = partition;
      this.backlog = backlog;
    }

    private Offsets of(String topic) {
      return byTopic.computeIfAbsent(topic, none -> new Offsets());
    }

    void handled(String topic, long offset) {
      of(topic).handled = offset;
    }

    boolean wasReset() {
      return wasReset;
    }

    void resetSeen() {
      wasReset = false;
    }

    /** The offset before which an input has nothing left to handle; -1 if that is not known. */
    long position(String topic) {
      Offsets offsets = of(topic);
      return source == null || offsets.handled != offsets.passed
          ? -1
          : source.passedUpTo(new TopicPartition(topic, partition));
    }

    /** Whether all that was sent by a time, which must have come, has been handled. */
    boolean hasRead(long time, long now) {
      if (!mayLag || readUpTo >= time) {
        return true;
      }
      // While the instance is behind, its other tasks may have records to pass on to this one.
      if (now < backlog.caughtUpAt()) {
        return false;
      }
      // Under Streams' own group protocol the consumer is not ours, and that is all that is known.
      Source consumer = source;
      if (consumer == null) {
        return true;
      }
      if (ends == null && now >= askAt) {
        ends = consumer.ends(partition);
        askedAt = now;
        askAt = ends == null ? now + ASK_AGAIN_MS : 0;
      }
      if (ends != null
          && ends.entrySet().stream()
              .allMatch(end -> hasReached(consumer, end.getKey(), end.getValue()))) {
        readUpTo = askedAt;
        ends = null;
      }
      return readUpTo >= time;
    }

    /**
     * The last offsets may be transactions' markers or aborted records, which are never handled.
     */
    private boolean hasReached(Source consumer, TopicPartition input, long end) {
      Offsets offsets = of(input.topic());
      return offsets.handled + 1 >= end
          || (offsets.handled >= offsets.passed && consumer.passedUpTo(input) >= end);
    }
  }
}

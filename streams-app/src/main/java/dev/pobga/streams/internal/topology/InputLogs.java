package dev.pobga.streams.internal.topology;

import java.util.Map;

/** What the brokers know of a task's inputs. */
public interface InputLogs {
  /**
   * One partition of one input.
   *
   * @param topicId differs once the topic has been deleted and made again
   * @param start the first offset that retention has left
   * @param end the offset that the next record will get
   * @param committed the group's offset, or -1 if it has none
   */
  record Log(String topicId, long start, long end, long committed) {}

  /**
   * The inputs with this partition number as they are now, by topic.
   *
   * @throws org.apache.kafka.common.errors.TimeoutException if the brokers do not say
   */
  Map<String, Log> of(int partition);
}

package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** What this instance has seen of one spec's sources, for metrics. Thread-safe. */
public final class SourceCounts {
  private final Map<String, TopicCounts> byTopic = new LinkedHashMap<>();
  private volatile boolean running;

  /**
   * One topic's counts.
   *
   * @param read its records that have been read, up to the last commit
   * @param rejected those that could not be used
   * @param lag those that have yet to be read, while this instance is the reader
   */
  public record TopicCounts(AtomicLong read, AtomicLong rejected, AtomicLong lag) {}

  SourceCounts(SourceSpec spec) {
    spec.sources()
        .forEach(
            each ->
                byTopic.put(
                    each.topic(),
                    new TopicCounts(new AtomicLong(), new AtomicLong(), new AtomicLong())));
  }

  public Map<String, TopicCounts> byTopic() {
    return Collections.unmodifiableMap(byTopic);
  }

  TopicCounts of(String topic) {
    return requireNonNull(byTopic.get(topic));
  }

  /**
   * Whether this instance is reading the sources, or is ready to take over from the one that is.
   */
  public boolean isRunning() {
    return running;
  }

  void setRunning(boolean running) {
    this.running = running;
  }
}

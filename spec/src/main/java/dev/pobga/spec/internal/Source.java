package dev.pobga.spec.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A topic of the user's own, from which a spec's learners take feedback or outlooks.
 *
 * @param outlooks whether its records are outlooks rather than feedback
 * @param where the values that each of these fields may have, as {@link Where} takes them
 * @param log how its records are read, with all that it inherits from the spec's {@code log}
 */
public record Source(
    String topic, boolean outlooks, Start start, Map<String, List<String>> where, LogOptions log) {

  /**
   * Where a source is first read from.
   *
   * @param earliest whether that is the topic's oldest record
   * @param time if not null, it is each partition's first record with this timestamp or a later one
   */
  public record Start(boolean earliest, @Nullable Instant time) {
    public static final Start LATEST = new Start(false, null);
    public static final Start EARLIEST = new Start(true, null);
  }
}

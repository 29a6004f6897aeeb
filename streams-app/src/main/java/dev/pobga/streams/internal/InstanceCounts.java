package dev.pobga.streams.internal;

import java.util.concurrent.atomic.LongAdder;

/** What an instance has done since it started. Work that a failure undoes is counted again. */
public record InstanceCounts(
    LongAdder used,
    LongAdder repeated,
    LongAdder rejected,
    LongAdder rerouted,
    LongAdder decisions,
    LongAdder outlooks,
    LongAdder lost) {
  public InstanceCounts() {
    this(
        new LongAdder(),
        new LongAdder(),
        new LongAdder(),
        new LongAdder(),
        new LongAdder(),
        new LongAdder(),
        new LongAdder());
  }
}

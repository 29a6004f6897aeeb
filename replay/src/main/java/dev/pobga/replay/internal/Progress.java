package dev.pobga.replay.internal;

/** Is told how far long work has come. */
public interface Progress {
  /** The total of a step whose length is not known. */
  long UNKNOWN = -1;

  /** Is told nothing, as nobody is watching. */
  Progress NONE = new Progress() {};

  /** Ends the last step, and begins one of so many units. */
  default void begin(String step, long total) {}

  /** Counts units of the present step as done. Any thread may call it, often. */
  default void advance(long units) {}
}

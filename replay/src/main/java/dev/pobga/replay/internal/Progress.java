package dev.pobga.replay.internal;

/** Is told how far long work has come. */
public interface Progress {
  /** The total of a step whose length is not known. */
  long UNKNOWN = -1;

  Progress NONE =
      new Progress() {
        @Override
        public void begin(String step, long total) {}

        @Override
        public void advance(long units) {}
      };

  /** Ends the last step, and begins one of so many units. */
  void begin(String step, long total);

  /** Counts units of the present step as done. Any thread may call it, often. */
  void advance(long units);
}

package dev.pobga.streams.internal.state;

/**
 * Bounds what one task writes for checkpoints within a day. A few learners get one before nearly
 * every batch of events, and very many get little more than their daily ones.
 */
public final class CheckpointBudget {
  private static final long MOST_BYTES = 32 << 20;
  private static final long BYTES_A_MS = 32;

  private long bytes = MOST_BYTES;
  private long filled;

  /**
   * Spends from the budget, if it has enough.
   *
   * @param isMinor whether to leave half, so that busy learners cannot use up what quiet ones need
   */
  boolean take(long wanted, boolean isMinor, long now) {
    if (now > filled) {
      bytes = Math.min(MOST_BYTES, bytes + BYTES_A_MS * (now - filled));
      filled = now;
    }
    if (bytes - wanted < (isMinor ? MOST_BYTES / 2 : 0)) {
      return false;
    }
    bytes -= wanted;
    return true;
  }
}

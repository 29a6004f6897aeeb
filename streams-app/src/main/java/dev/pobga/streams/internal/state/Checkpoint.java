package dev.pobga.streams.internal.state;

import dev.pobga.core.internal.state.Transfer;
import java.time.Duration;
import java.util.List;

/**
 * A state to which a learner can be rolled back. It was taken just before an event.
 *
 * @param number names it in the {@link UndoLog}
 * @param taken when that was, by the service's clock
 * @param heard when the last event before it came
 * @param datedUntil the end of the latest day, or hour, that its events are dated in
 * @param nextDatedUntil the same once the next event is counted, if that is for a later day;
 *     otherwise the least long
 * @param opensDay whether the next event was the first to come on its day
 */
public record Checkpoint(
    long number, long taken, long heard, long datedUntil, long nextDatedUntil, boolean opensDay) {
  /**
   * How many days back checkpoints reach, by arrival and by date. Days with no events do not count.
   */
  public static final int DAYS = 14;

  /** The same by date, for a learner whose periods are hours. */
  private static final int HOURS = 48;

  /** How many are kept beside those, and for how long. */
  private static final int OTHERS = 16;

  private static final long OTHERS_KEPT_MS = Duration.ofDays(2).toMillis();
  private static final long MINUTE_MS = 60_000;

  static final Checkpoint BLANK = new Checkpoint(0, 0, 0, 0, 0, false);

  boolean opensPeriod() {
    return nextDatedUntil != Long.MIN_VALUE;
  }

  /**
   * The position of a checkpoint that can go, or -1. They are oldest first, and the newest stays.
   */
  static int spare(List<Checkpoint> all, boolean isHourly, long now) {
    int periods = 0;
    int days = 0;
    int others = 0;
    int least = -1;
    for (int k = all.size() - 2; k >= 0; k--) {
      Checkpoint each = all.get(k);
      boolean isForPeriod = each.opensPeriod() && periods++ < (isHourly ? HOURS : DAYS);
      boolean isForDay = each.opensDay && days++ < DAYS;
      if (!isForPeriod && !isForDay) {
        if (now - each.taken > OTHERS_KEPT_MS) {
          return k;
        }
        others++;
        least = least < 0 || worth(all, k, now) < worth(all, least, now) ? k : least;
      }
    }
    return others > OTHERS ? least : -1;
  }

  /**
   * A bad batch mostly follows a silence, so that counts for more than an even spread over time.
   */
  private static double worth(List<Checkpoint> all, int k, long now) {
    Checkpoint it = all.get(k);
    double span = all.get(k + 1).taken - all.get(Math.max(0, k - 1)).taken;
    return (span + 8.0 * (it.taken - it.heard)) / (Math.max(0, now - it.taken) + MINUTE_MS);
  }

  Checkpoint transfer(Transfer io) {
    return new Checkpoint(
        io.whole(number),
        io.whole(taken),
        io.whole(heard),
        io.whole(datedUntil),
        io.whole(nextDatedUntil),
        io.flag(opensDay));
  }
}

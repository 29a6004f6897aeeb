package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.outlook.Outlook;
import org.jspecify.annotations.Nullable;

/**
 * One round of a log.
 *
 * @param values one number an item, NaN for an unreported outcome; in a log of totals, the total
 *     alone
 * @param spent what each item had, where the log says
 * @param time when it was, in milliseconds since 1970, where a time zone was given and no period,
 *     or the learner keeps its calendar
 * @param agent who saw it, or null where the log names no agents
 * @param line the first line of the file that contributed, from 1, for messages
 * @param outlook what the log's own columns say of the round, with no time; it is never reused
 */
public record Round(
    double[] values,
    double @Nullable [] spent,
    @Nullable Long time,
    @Nullable String agent,
    long line,
    @Nullable Outlook outlook) {

  public Round(
      double[] values,
      double @Nullable [] spent,
      @Nullable Long time,
      @Nullable String agent,
      long line) {
    this(values, spent, time, agent, line, null);
  }

  public Round(double[] values, @Nullable String agent, long line) {
    this(values, null, null, agent, line);
  }

  /** A round that stays as it is when this one is reused. */
  public Round copy() {
    return new Round(
        values.clone(), spent == null ? null : spent.clone(), time, agent, line, outlook);
  }
}

package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.outlook.Outlook;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One round of a log, or one report of it.
 *
 * @param values one number an item, NaN for an unreported outcome; in a log of totals, the total
 *     alone
 * @param spent what each item had, where the log says
 * @param planned each item's budget, where the log says; NaN for an item that has none
 * @param time when it was, in milliseconds since 1970, where a time zone was given and no period,
 *     or the learner keeps its calendar
 * @param agent who saw it, or null where the log names no agents
 * @param file the first file that contributed, for messages; null if the log is no file
 * @param line that file's first line that contributed, from 1
 * @param outlook what the log's own columns say of the round, with no time; it is never reused
 * @param reporting how it was reported, where the spec has {@code reports}; it is never reused
 */
public record Round(
    double[] values,
    double @Nullable [] spent,
    double @Nullable [] planned,
    @Nullable Long time,
    @Nullable String agent,
    @Nullable String file,
    long line,
    @Nullable Outlook outlook,
    @Nullable Reporting reporting) {

  /**
   * How a round's figures were reported.
   *
   * @param time when the latest of them was, in milliseconds since 1970; null in a log with no
   *     dates
   * @param named the items that have a row; null for all
   * @param spending those of them whose spend is given; null for all
   * @param reports each report in turn, where {@link Log#forEachWithReports} gives them
   */
  public record Reporting(
      @Nullable Long time,
      @Nullable BitSet named,
      @Nullable BitSet spending,
      List<Round> reports) {}

  public Round(
      double[] values,
      double @Nullable [] spent,
      @Nullable Long time,
      @Nullable String agent,
      long line) {
    this(values, spent, null, time, agent, null, line, null, null);
  }

  public Round(double[] values, @Nullable String agent, long line) {
    this(values, null, null, agent, line);
  }

  /** A round that stays as it is when this one is reused. */
  public Round copy() {
    return new Round(
        values.clone(),
        spent == null ? null : spent.clone(),
        planned == null ? null : planned.clone(),
        time,
        agent,
        file,
        line,
        outlook,
        reporting);
  }

  /** What a learner is told of the round, in order. Without earlier reports, that is the round. */
  public List<Round> reports() {
    return reporting == null || reporting.reports().isEmpty() ? List.of(this) : reporting.reports();
  }

  /** When its latest figure was reported, if the spec has {@code reports} and the log has dates. */
  public @Nullable Long reported() {
    return reporting == null ? null : reporting.time();
  }

  /** What messages call its file, in a log of this name. */
  public String fileIn(String log) {
    return file == null ? log : file;
  }
}

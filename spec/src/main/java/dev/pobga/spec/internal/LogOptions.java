package dev.pobga.spec.internal;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code log} section. Columns are as the user wrote them: a name, or a number from 1.
 * Null means that the key was not given.
 *
 * @param time the time column
 * @param round a column that groups rows into rounds in order of first appearance
 * @param item the item column of a long or event log
 * @param value the amount column of a long log, or the total of a wide one
 * @param agent the column that names each row's agent in a network
 * @param items the item columns of a wide log, when they differ from the spec's item names
 * @param period what the time is coarsened to
 * @param header whether the first row names the columns
 * @param dateFormat settles an ambiguous date
 * @param separator overrides the detected separator
 * @param decimal settles an ambiguous decimal mark: "." or ","
 * @param encoding overrides the detected character set
 * @param holds what the values are
 * @param spent the column of what was spent in a long log, or each item's in a wide one
 * @param timezone the zone of times that have none, and whose calendar the periods follow
 * @param learner the column that splits the log into many learners
 */
public record LogOptions(
    @Nullable String time,
    @Nullable String round,
    @Nullable String item,
    @Nullable String value,
    @Nullable String agent,
    @Nullable List<String> items,
    @Nullable Period period,
    @Nullable Boolean header,
    @Nullable String dateFormat,
    @Nullable String separator,
    @Nullable String decimal,
    @Nullable String encoding,
    Holds holds,
    @Nullable List<String> spent,
    @Nullable ZoneId timezone,
    @Nullable String learner) {

  /** What a log's values are, which decides what a blank means. */
  public enum Holds {
    /** Numbers for which a blank is 0, such as demand. */
    AMOUNTS,
    /** Outcomes by item, for which a blank is unreported. */
    OUTCOMES,
    /** One outcome a round. A round without one is skipped. */
    TOTALS
  }

  /** The calendar periods that a log's time can be coarsened to. Weeks start on Monday. */
  public enum Period {
    HOUR,
    DAY,
    WEEK,
    MONTH
  }
}

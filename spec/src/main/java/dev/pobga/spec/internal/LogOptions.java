package dev.pobga.spec.internal;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Reports;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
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
 * @param sheet the sheet of a workbook, by its name or its number from 1
 * @param holds what the values are
 * @param spent the column of what was spent in a long log, or each item's in a wide one
 * @param planned the columns of the budgets that were set, likewise
 * @param reported the column of when each row was exported
 * @param reports the spec's section of that name
 * @param timezone the zone of times that have none, and whose calendar the periods follow
 * @param learner the column that splits the log into many learners
 * @param outlook the columns that hold each round's outlook
 * @param calendar the calendar whose periods are the rounds, where the learner keeps it offline
 * @param findsPeriod whether evenly spaced times are to be taken for a calendar's periods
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
    @Nullable String sheet,
    Holds holds,
    @Nullable List<String> spent,
    @Nullable List<String> planned,
    @Nullable String reported,
    @Nullable Reports reports,
    @Nullable ZoneId timezone,
    @Nullable String learner,
    List<OutlookColumn> outlook,
    @Nullable Calendar calendar,
    boolean findsPeriod) {

  /** The parts of an outlook. */
  public enum Field {
    TOTAL,
    MIN,
    MAX,
    FEATURE
  }

  /**
   * A column that holds a part of each round's outlook.
   *
   * @param field the part
   * @param name the feature's name, or else the key in the log section
   * @param item the one item that it is for in a wide log, or null
   * @param column the column
   */
  public record OutlookColumn(Field field, String name, @Nullable String item, String column) {
    /** The key that names the column, for messages. */
    public String key() {
      return "log." + (field == Field.FEATURE ? "features" : name);
    }
  }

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
    MONTH;

    /** The period's name in a spec. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The calendar that has these periods, in the zone or else in UTC. */
    public Calendar calendar(@Nullable ZoneId zone) {
      return new Calendar(
          ChronoUnit.valueOf(name() + "S"), zone == null ? ZoneId.of("UTC") : zone, 0, null);
    }
  }
}

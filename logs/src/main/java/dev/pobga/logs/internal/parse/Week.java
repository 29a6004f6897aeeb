package dev.pobga.logs.internal.parse;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A numbered week of a year. Calendars other than ISO's may have weeks 0, 53 and 54 in any year.
 */
public record Week(int year, int number) {
  private static final int LAST = 54;
  private static final String WORD =
      "(?:week|wk|ww?|kw|cw|woche|semaine|semana|sem|settimana|vecka|uke|uge|s(?=\\d\\d))\\.?";
  private static final String NUMBER = "[-_ #]*(?<number>\\d\\d?)";
  private static final String YEAR = Dates.ANY_YEAR;
  private static final List<Pattern> SPELLINGS =
      List.of(
          Dates.pattern(YEAR + "[-_/., ]*" + WORD + NUMBER),
          Dates.pattern(WORD + NUMBER + "(?: of |[-_/., ]+)" + YEAR),
          Dates.pattern("(?<number>\\d\\d?)\\. ?" + WORD + " " + YEAR),
          Dates.pattern(YEAR + "[年년] ?第?" + NUMBER + "[周週주]"));
  private static final Pattern BARE = Dates.pattern(YEAR + "[-_/ ]" + NUMBER);
  private static final Pattern YEARLESS = Dates.pattern(WORD + "[-_ #]*(\\d{1,4})");
  private static final Pattern HEADING =
      Dates.pattern("week|woche|semaine|semana|settimana|vecka|[周週]|(?<![a-z])(wk|kw|cw)(?![a-z])");

  /** Whether a column with this heading counts weeks. */
  public static boolean isHeading(String heading) {
    return HEADING.matcher(heading).find();
  }

  /**
   * The week that the text names, or null.
   *
   * @param bare whether 2024-05 is a week, and not a month
   */
  public static @Nullable Week of(String text, boolean bare) {
    Matcher m = BARE.matcher(text);
    boolean found = bare && m.matches();
    for (int i = 0; i < SPELLINGS.size() && !found; i++) {
      found = m.reset().usePattern(SPELLINGS.get(i)).matches();
    }
    return found && Integer.parseInt(m.group("number")) <= LAST
        ? new Week(Dates.year(m.group("year")), Integer.parseInt(m.group("number")))
        : null;
  }

  /** The number of a week that has no year, such as "Week 10"; or -1. */
  public static int yearless(String text) {
    if (text.isEmpty() || text.charAt(0) <= '9') {
      return -1;
    }
    Matcher m = YEARLESS.matcher(text);
    return m.matches() ? Integer.parseInt(m.group(1)) : -1;
  }

  /** Its first day, counted from ISO's first week of the year. */
  public LocalDate monday() {
    return LocalDate.of(year, 1, 4).with(DayOfWeek.MONDAY).plusWeeks(number - 1L);
  }

  boolean isIso() {
    return monday().get(IsoFields.WEEK_BASED_YEAR) == year;
  }
}

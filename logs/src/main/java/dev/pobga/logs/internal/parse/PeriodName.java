package dev.pobga.logs.internal.parse;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which a heading or a cell names a period. */
public enum PeriodName {
  /** A spreadsheet's Jan-24. */
  SHORT_MONTH("(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)-\\d\\d"),
  MONTH(
      "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
          + "|oct(ober)?|nov(ember)?|dec(ember)?)([ ']+\\d\\d)?"),
  QUARTER("(\\d{4}[- ]?)?(q|qtr|quarter) ?[1-4]([- ]\\d{2,4})?"),
  NUMBERED("(week|wk|kw|w|day|d_|month|period)[ _]?\\d{1,4}"),
  HALF("((fy ?)?\\d{2,4}[-/ ]?)h[12]|h[12][-/ ](fy ?)?\\d{2,4}|[12]h ?\\d{2,4}"),
  YEAR("(19|20)\\d\\d|fy ?(19|20)?\\d\\d"),
  DATE("");

  private final Pattern spelling;

  PeriodName(String spelling) {
    this.spelling = Pattern.compile(spelling, Pattern.CASE_INSENSITIVE);
  }

  public static @Nullable PeriodName of(String text) {
    for (PeriodName kind : values()) {
      if (kind == DATE ? Dates.isDate(text) : kind.spelling.matcher(text).matches()) {
        return kind;
      }
    }
    return null;
  }
}

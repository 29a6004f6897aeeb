package dev.pobga.logs.internal.outlook;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.outlook.OutlookColumns.Role;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.read.TimeColumn;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads which rounds a row of outlooks is for. Its two columns of times are read as one, so that a
 * date in either can tell the day from the month in both.
 */
final class OutlookTimes {
  /** A spreadsheet's number for a day from 1982 to 2064, which no other spelling resembles. */
  private static final Pattern SPREADSHEET_DAY = Pattern.compile("[345]\\d{4}(\\.\\d+)?");

  private final @Nullable Column time;
  private final @Nullable Column until;
  private final @Nullable Column round;
  private final SpecFile spec;
  private final SpecFile plain;

  /** Whether the learner's rounds are days or longer. */
  private final boolean byDate;

  private @Nullable TimeColumn reader;

  /**
   * Starts with no cell inspected.
   *
   * @param plain a spec that says nothing about how files are written
   */
  OutlookTimes(OutlookColumns columns, SpecFile spec, SpecFile plain) {
    time = columns.get(Role.TIME);
    until = time == null ? null : columns.get(Role.UNTIL);
    round = time == null ? columns.get(Role.ROUND) : null;
    this.spec = spec;
    this.plain = plain;
    String every = spec.text("algorithm.every");
    byDate = every != null && !every.equalsIgnoreCase("hour");
  }

  void inspect(Row row) {
    if (time == null) {
      return;
    }
    if (reader == null) {
      reader = new TimeColumn(time, optionsFor(time, row.get(time)));
    }
    reader.inspect(row);
    if (until != null && !row.get(until).isEmpty()) {
      try {
        reader.inspect(row.with(time, row.get(until)));
      } catch (InvalidInputException e) {
        throw badUntil(until, row);
      }
    }
  }

  /** The log's way of writing dates is used only if this file's first date is written so too. */
  private LogOptions optionsFor(Column column, String first) {
    LogOptions log = spec.log();
    String format = log.dateFormat();
    boolean fits =
        format != null
            && !format.equalsIgnoreCase("number")
            && DateFormats.of(column.file(), format).parse(first) != null;
    ZoneId zone = requireNonNullElse(log.timezone(), ZoneOffset.UTC);
    return plain
        .with(
            "log.date_format",
            fits ? format : SPREADSHEET_DAY.matcher(first).matches() ? "excel" : null)
        .with("log.timezone", zone.getId())
        .with("log.period", byDate ? "day" : null)
        .log();
  }

  void decide(List<String> warnings) {
    if (reader != null) {
      reader.decide(warnings);
    }
  }

  @Nullable String time(Row row) {
    return reader == null ? null : text(reader.read(row));
  }

  @Nullable String until(Row row) {
    if (reader == null || time == null || until == null || row.get(until).isEmpty()) {
      return null;
    }
    try {
      return text(reader.read(row.with(time, row.get(until))));
    } catch (InvalidInputException e) {
      throw badUntil(until, row);
    }
  }

  private static InvalidInputException badUntil(Column until, Row row) {
    return until.error(
        row.line(),
        Text.quote(row.get(until))
            + " is not a date in the spelling of the file's other times. Correct it, or leave it"
            + " blank for one round.");
  }

  @Nullable Long round(Row row) {
    if (round == null) {
      return null;
    }
    String cell = row.get(round);
    if (!cell.matches("[1-9]\\d{0,17}")) {
      throw round.error(
          row.line(), Text.quote(cell) + " is not a round's number. Count the rounds from 1.");
    }
    return Long.parseLong(cell);
  }

  private String text(long key) {
    return (byDate ? LocalDate.ofEpochDay(key) : Instant.EPOCH.plus(key, ChronoUnit.MICROS))
        .toString();
  }
}

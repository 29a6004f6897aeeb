package dev.pobga.spec.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lengths of time as people write them: {@code 500ms}, {@code 30s}, {@code 2 hours}, {@code PT5M}.
 */
public final class Durations {
  private static final Pattern SHORT = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,6})?) ?([a-z]+)");
  private static final Duration LONGEST = Duration.ofDays(3650);

  private Durations() {}

  /** Parses a length of time of at most ten years. */
  public static Duration parse(String text) {
    Duration duration = read(text.strip().toLowerCase(Locale.ROOT));
    if (duration == null || duration.isNegative() || duration.compareTo(LONGEST) > 0) {
      throw new InvalidInputException(
          Text.quote(text)
              + " is not a length of time of up to ten years. Give a number and a unit,"
              + " such as 500ms, 30s, 5m, 2h or 1d.");
    }
    return duration;
  }

  private static @Nullable Duration read(String text) {
    Matcher matcher = SHORT.matcher(text);
    if (!matcher.matches()) {
      try {
        return text.equals("0") ? Duration.ZERO : Duration.parse(text);
      } catch (DateTimeException e) {
        return null;
      }
    }
    long unit =
        switch (matcher.group(2)) {
          case "ms", "millis", "milliseconds" -> 1;
          case "s", "sec", "secs", "second", "seconds" -> 1000;
          case "m", "min", "mins", "minute", "minutes" -> 60_000;
          case "h", "hr", "hrs", "hour", "hours" -> 3_600_000;
          case "d", "day", "days" -> 86_400_000;
          default -> 0;
        };
    double millis = Double.parseDouble(matcher.group(1)) * (double) unit;
    return unit == 0 ? null : Duration.ofMillis((long) Math.ceil(millis));
  }

  /** The shortest spelling in one unit. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis % 3_600_000 == 0) {
      return duration.toHours() + "h";
    }
    if (millis % 60_000 == 0) {
      return duration.toMinutes() + "m";
    }
    return millis % 1000 == 0 ? duration.toSeconds() + "s" : millis + "ms";
  }
}

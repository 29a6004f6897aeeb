package dev.pobga.core.internal.learner;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A round's place in a log, written as an event's id.
 *
 * @param log the hash of all the log's rounds
 * @param number the round's, from 1
 */
public record LogRound(long log, long number) {
  /** How many of its latest logs a learner lists for senders. */
  public static final int LISTED_LOGS = 10;

  private static final String PREFIX = "pobga-log:";
  private static final Pattern ID = Pattern.compile(PREFIX + "([0-9a-f]{16}):([1-9]\\d{0,17})");

  /** Null for any other id. */
  static @Nullable LogRound of(@Nullable String id) {
    Matcher parts = id != null && id.startsWith(PREFIX) ? ID.matcher(id) : null;
    return parts == null || !parts.matches()
        ? null
        : new LogRound(
            HexFormat.fromHexDigitsToLong(parts.group(1)), Long.parseLong(parts.group(2)));
  }

  /** What a log is called in ids and statuses. */
  public static String nameOf(long log) {
    return HexFormat.of().toHexDigits(log);
  }

  public String id() {
    return PREFIX + nameOf(log) + ":" + number;
  }
}

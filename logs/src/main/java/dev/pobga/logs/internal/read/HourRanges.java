package dev.pobga.logs.internal.read;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells "04:00-05:00" as a range of hours from the same text as a time with an offset from UTC. It
 * is a range if every cell of its column ends within an hour of its start, and not all at one time.
 */
final class HourRanges {
  private static final Pattern TIGHT = Pattern.compile(" (\\d\\d?):(\\d\\d) ?-(\\d\\d?):(\\d\\d)$");
  private static final int DAY_MINUTES = 24 * 60;

  private boolean possible = true;
  private int firstEnd = -1;
  private boolean endsDiffer;

  /** Returns the cell as it is read if the column goes on as it began. */
  String inspect(String text) {
    if (!possible) {
      return text;
    }
    Matcher m = TIGHT.matcher(text);
    possible = m.find();
    if (possible) {
      int end = minutes(m, 3);
      possible = Math.floorMod(end - minutes(m, 1) - 1, DAY_MINUTES) < 60;
      firstEnd = firstEnd < 0 ? end : firstEnd;
      endsDiffer |= end != firstEnd;
    }
    return possible ? spaced(text) : text;
  }

  boolean areShown() {
    return possible && endsDiffer;
  }

  /** The cell, in a spelling that can only be a range if the column is of ranges. */
  String read(String text) {
    return areShown() ? spaced(text) : text;
  }

  private static String spaced(String text) {
    return TIGHT.matcher(text).replaceFirst(" $1:$2 - $3:$4");
  }

  private static int minutes(Matcher m, int group) {
    return 60 * Integer.parseInt(m.group(group)) + Integer.parseInt(m.group(group + 1));
  }
}

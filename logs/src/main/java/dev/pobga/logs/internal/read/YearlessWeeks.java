package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.table.Column;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Checks that weeks such as "Week 10" can be ordered by their numbers, as those of one year can.
 */
final class YearlessWeeks {
  private static final int HALF_YEAR = 26;
  private static final int LAST_WEEK = 54;

  /** A step of so many weeks between neighbouring rows may be the turn of a year. */
  private static final int TURN = 48;

  private final BitSet numbers = new BitSet();
  private int last = -1;
  private @Nullable ExampleCell latest;
  private boolean turns;

  void inspect(int number, ExampleCell cell) {
    turns |= last >= 0 && Math.abs(number - last) >= TURN;
    latest = number >= numbers.length() ? cell : latest;
    numbers.set(number);
    last = number;
  }

  /** Takes in the weeks of the log's other files. */
  void include(YearlessWeeks other) {
    numbers.or(other.numbers);
  }

  void check(Column column) {
    boolean gap =
        numbers.stream().anyMatch(week -> numbers.nextSetBit(week + 1) - week > HALF_YEAR);
    if (latest != null && numbers.length() <= LAST_WEEK + 1 && (turns || gap)) {
      throw column.error(
          latest.line(),
          "the weeks have no year, and may run over the end of one. Add the year, as in 'Week 52,"
              + " 2024'. If they span at most a year, oldest first, use log.round for log.time.");
    }
  }
}

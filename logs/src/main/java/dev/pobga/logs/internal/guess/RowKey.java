package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that tell the rows of one time apart, in a table with one row for each time and
 * thing. Single sales have no such key.
 *
 * @param columns none where the time is enough
 * @param restated whether some times have all their rows again, as where exports overlap
 */
record RowKey(List<ColumnProfile> columns, boolean restated) {
  /** Fewer rows may show any pattern by chance. */
  static final int ENOUGH_ROWS = 8;

  private static final double NEARLY_ALL = 0.98;
  private static final int MOST_COLUMNS = 3;
  private static final int MOST_CANDIDATES = 12;

  /** The smallest key among the context's free columns, or null if there is none. */
  static @Nullable RowKey find(GuessContext context, List<ColumnProfile> time) {
    List<ColumnProfile> candidates =
        Stream.concat(Stream.ofNullable(context.chosen("item")), context.free().stream())
            .filter(each -> each.distinct() > 1 && 2 * each.distinct() <= each.cells().size() + 1)
            .filter(
                each ->
                    !time.contains(each) && (each.mayName() || each.equals(context.chosen("item"))))
            .sorted(Comparator.comparing(each -> each.is(Kind.NUMBER) && !each.isId()))
            .limit(MOST_CANDIDATES)
            .toList();
    List<List<ColumnProfile>> keys = new ArrayList<>(List.of(List.of()));
    for (int i = 0; i < keys.size(); i++) {
      List<ColumnProfile> key = keys.get(i);
      if (mayBeUnique(with(time, key))
          && isUnique(with(time, key))
          && (key.isEmpty() || isGrid(time, key))) {
        return new RowKey(key, isRestated(context, time, key));
      }
      int next = key.isEmpty() ? 0 : candidates.indexOf(key.get(key.size() - 1)) + 1;
      if (key.size() < MOST_COLUMNS) {
        candidates.stream().skip(next).forEach(each -> keys.add(with(key, List.of(each))));
      }
    }
    return keys.stream()
        .filter(key -> key.size() == 1 && isGrid(time, key) && isRestated(context, time, key))
        .findFirst()
        .or(() -> keys.stream().limit(1).filter(none -> isRestated(context, time, none)).findAny())
        .map(key -> new RowKey(key, true))
        .orElse(null);
  }

  /** Spares the search the columns that have too few values between them, a blank among these. */
  private static boolean mayBeUnique(List<ColumnProfile> columns) {
    ColumnProfile time = columns.get(0);
    return columns.stream().mapToDouble(each -> each.distinct() + 1).reduce(1, (a, b) -> a * b)
        >= 0.5 * time.filledShare() * time.cells().size();
  }

  /** Whether nearly every row differs from the others in these columns. */
  static boolean isUnique(List<ColumnProfile> columns) {
    long[] rows = hashes(columns);
    // The first column is the time, and a row without one is a note or a total.
    long[] timed =
        IntStream.range(0, rows.length)
            .filter(row -> !columns.get(0).cells().get(row).isEmpty())
            .mapToLong(row -> rows[row])
            .toArray();
    return count(timed, timed.length) >= NEARLY_ALL * timed.length;
  }

  /** Whether rows often agree in the first columns, and then always agree in the other. */
  static boolean determines(List<ColumnProfile> columns, ColumnProfile other) {
    int groups = count(columns);
    return other.cells().size() - groups >= ENOUGH_ROWS / 2
        && count(with(columns, List.of(other))) == groups;
  }

  /** Whether the columns group the rows alike, as a product's name and its number do. */
  static boolean areAlike(ColumnProfile one, ColumnProfile other) {
    int both = count(List.of(one, other));
    return both == count(List.of(one)) && both == count(List.of(other));
  }

  /** Whether most things have a row at most times. Numbers that are amounts seldom recur so. */
  static boolean isGrid(List<ColumnProfile> time, List<ColumnProfile> key) {
    long[] times = hashes(time);
    long[] things = hashes(key);
    long[] both = hashes(with(time, key));
    boolean named = key.stream().allMatch(each -> each.is(Kind.TEXT) || each.isId());
    return IntStream.of(times.length, time.get(0).head().size())
        .anyMatch(
            rows ->
                count(both, rows)
                    >= (named ? 0.25 : 0.6) * count(times, rows) * count(things, rows));
  }

  /** How many different rows these columns have. */
  static int count(List<ColumnProfile> columns) {
    return count(columns, columns.get(0).cells().size());
  }

  /** The same, among the sample's first rows. */
  static int count(List<ColumnProfile> columns, int rows) {
    return count(hashes(columns), rows);
  }

  /** The share of the rows that repeat an earlier one's time and key which repeat this cell too. */
  double sameShare(ColumnProfile time, ColumnProfile amount) {
    List<ColumnProfile> key = with(List.of(time), columns);
    int rows = time.cells().size();
    return (double) (rows - count(with(key, List.of(amount)))) / Math.max(1, rows - count(key));
  }

  /** Whether some times have one row a thing, and the others have every one of theirs again. */
  private static boolean isRestated(
      GuessContext context, List<ColumnProfile> time, List<ColumnProfile> key) {
    List<ColumnProfile> text =
        context.free().stream().filter(each -> each.is(Kind.TEXT) && each.mayName()).toList();
    long[] times = hashes(time);
    long[] things = hashes(with(with(time, key), text));
    if (times.length < ENOUGH_ROWS || count(things, things.length) > count(with(time, key))) {
      return false;
    }
    Map<Long, Map<Long, Integer>> copies = new HashMap<>();
    for (int row = 0; row < times.length; row++) {
      if (!time.get(0).cells().get(row).isEmpty()) {
        copies
            .computeIfAbsent(times[row], t -> new HashMap<>())
            .merge(things[row], 1, Integer::sum);
      }
    }
    List<Map<Long, Integer>> again =
        copies.values().stream().filter(at -> at.values().stream().anyMatch(n -> n > 1)).toList();
    long whole = again.stream().filter(at -> at.values().stream().distinct().count() == 1).count();
    return again.size() > 1 && again.size() < copies.size() && whole >= 0.9 * again.size();
  }

  static List<ColumnProfile> with(List<ColumnProfile> some, List<ColumnProfile> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  private static long[] hashes(List<ColumnProfile> columns) {
    long[] hashes = new long[columns.get(0).cells().size()];
    for (ColumnProfile column : columns) {
      Arrays.setAll(hashes, row -> (hashes[row] + column.code(row) + 1) * 0x9e3779b97f4a7c15L);
    }
    return hashes;
  }

  /**
   * The search for a key counts some hundreds of times, and sorting took a fifth of init's time.
   */
  private static int count(long[] hashes, int rows) {
    int bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(rows);
    int[] slots = new int[1 << bits];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      int slot = (int) (hashes[row] >>> (Long.SIZE - bits));
      while (slots[slot] != 0 && hashes[slots[slot] - 1] != hashes[row]) {
        slot = (slot + 1) & (slots.length - 1);
      }
      count += slots[slot] == 0 ? 1 : 0;
      slots[slot] = row + 1;
    }
    return count;
  }
}

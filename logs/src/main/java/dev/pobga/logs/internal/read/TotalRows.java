package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.logs.internal.table.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells rows of totals by their sums, whatever they are called and wherever they stand. */
final class TotalRows {
  private static final int MAX_ITEMS = 20_000;
  private static final int MAX_LABELS = 500;
  private static final int MAX_TIMELESS = 20_000;

  /** After so many rows, a column other than the item's is given up unless it has shown totals. */
  private static final int TRIAL_ROWS = 50_000;

  /** A total may span so many subtotals. */
  private static final int NEAR = 64;

  /** A name's rows are compared with the others only if it is among so many of the largest. */
  private static final int CANDIDATES = 6;

  /** The {@link Sums#size} from which one row of an unknown name is believed to be a total. */
  private static final double CONVINCING_SIZE = 500;

  /** A row that has no time, with its amounts and the sums of all the rows with one above it. */
  private record Timeless(Row row, Sums own, Sums above) {}

  /** A column of text, with the sums of the rows that have each of its labels. */
  private record Labelled(Column column, Map<String, Sums> sums) {}

  private final @Nullable Column when;
  private final @Nullable Column item;
  private final Map<String, Sums> byItem = new LinkedHashMap<>();

  /** The same by the item's position, which saves looking up its name a second time. */
  private final @Nullable Sums[] byPosition;

  private final List<Labelled> others = new ArrayList<>();
  private boolean narrowed;
  private String lastTime = "";
  private int bucket;
  private final double[] figures;
  private final Sums all;
  private final Sums overflow;
  private final List<Timeless> timeless = new ArrayList<>();

  /**
   * Starts with no rows.
   *
   * @param when the column of times or rounds
   * @param columns the columns in which a label may stand, beside the item's
   * @param amounts how many columns of amounts are compared
   */
  TotalRows(@Nullable Column when, @Nullable Column item, List<Column> columns, int amounts) {
    this.when = when;
    this.item = item;
    byPosition = new Sums[item == null ? 0 : Limits.MAX_ITEMS];
    columns.forEach(column -> others.add(new Labelled(column, new LinkedHashMap<>())));
    figures = new double[2 * amounts];
    all = new Sums(figures.length);
    overflow = new Sums(figures.length);
  }

  /**
   * Takes a row of data that these columns have just inspected.
   *
   * @param position its item's position, or less than 0
   */
  void add(Row row, NumberColumn[] amounts, int position) {
    take(amounts);
    if ((item != null || !others.isEmpty()) && (when == null || !row.get(when).equals(lastTime))) {
      lastTime = when == null ? "" : row.get(when);
      bucket = lastTime.hashCode() & (Sums.BUCKETS - 1);
      if (all.rows >= TRIAL_ROWS && !narrowed) {
        narrowed = true;
        others.removeIf(each -> totalsAmong(each.sums()).isEmpty());
      }
    }
    int file = Places.file(row.line());
    all.add(figures, bucket, file);
    if (item != null) {
      Sums sums = position < 0 ? null : byPosition[position];
      if (sums == null) {
        sums = sumsOf(byItem, row.get(item), MAX_ITEMS);
      }
      if (position >= 0) {
        byPosition[position] = sums;
      }
      sums.add(figures, bucket, file);
    }
    for (int i = 0; i < others.size(); i++) {
      Labelled each = others.get(i);
      sumsOf(each.sums(), row.get(each.column()), MAX_LABELS).add(figures, bucket, file);
    }
  }

  /** The label's sums. Past the limit, new labels share sums that nobody looks at. */
  private Sums sumsOf(Map<String, Sums> labels, String label, int limit) {
    Sums sums = labels.get(label);
    if (sums == null && labels.size() < limit) {
      sums = new Sums(figures.length);
      labels.put(label, sums);
    }
    return sums == null ? overflow : sums;
  }

  /** Takes a row that has no time, unless there are too many for them to be totals. */
  boolean hold(Row row, NumberColumn[] amounts) {
    NumberColumn[] apart = new NumberColumn[amounts.length];
    for (int i = 0; i < apart.length; i++) {
      apart[i] = new NumberColumn(amounts[i].column());
      apart[i].inspect(row);
    }
    take(apart);
    Sums own = new Sums(figures.length);
    own.add(figures, 0, 0);
    return timeless.size() < MAX_TIMELESS && timeless.add(new Timeless(row, own, all.plus(all, 0)));
  }

  private void take(NumberColumn[] amounts) {
    for (int i = 0; i < amounts.length; i++) {
      figures[2 * i] = amounts[i].lastWithPoint();
      figures[2 * i + 1] = amounts[i].lastWithComma();
    }
  }

  /**
   * The places of the rows with no time that sum all the rows, or a run of them next to it.
   *
   * @param refuse takes a row that does not
   */
  List<Long> timeless(Consumer<Row> refuse) {
    List<Sums> edges = new ArrayList<>(List.of(new Sums(figures.length)));
    timeless.forEach(each -> edges.add(each.above()));
    edges.add(all);
    for (int i = 0; i < timeless.size(); i++) {
      Timeless each = timeless.get(i);
      boolean total =
          Stream.concat(
                  Stream.of(all),
                  edges.subList(Math.max(0, i - NEAR), Math.min(edges.size(), i + NEAR)).stream()
                      .map(edge -> between(edge, each.above())))
              .anyMatch(run -> run.rows > 1 && each.own().areTotalsOf(run, false));
      if (!total) {
        refuse.accept(each.row());
      }
    }
    return timeless.stream().map(each -> each.row().line()).toList();
  }

  private static Sums between(Sums a, Sums b) {
    return a.rows > b.rows ? a.plus(b, -1) : b.plus(a, -1);
  }

  /** Each name in the item's column, with the files that have it. */
  Map<String, BitSet> itemFiles() {
    Map<String, BitSet> files = new LinkedHashMap<>();
    byItem.forEach((name, sums) -> files.put(name, sums.files));
    return files;
  }

  /** For each column that has any, the labels of rows of totals. The spec's items are never so. */
  Map<Column, Set<String>> labels(Set<String> listed) {
    Map<Column, Set<String>> found = new LinkedHashMap<>();
    if (item != null) {
      Set<String> totals = totalsAmong(byItem);
      if (totals.removeAll(listed) && totals.isEmpty()) {
        return Map.of();
      }
      found.put(item, totals);
    }
    others.forEach(each -> found.put(each.column(), totalsAmong(each.sums())));
    found.values().removeIf(Set::isEmpty);
    return found;
  }

  /** Several labels may each hold the total, as an account's and its campaigns' do. */
  private Set<String> totalsAmong(Map<String, Sums> labels) {
    List<Map.Entry<String, Sums>> largest =
        labels.entrySet().stream()
            .sorted(Comparator.comparingDouble(each -> -each.getValue().size()))
            .limit(CANDIDATES)
            .toList();
    Sums parts = all;
    for (int count = 1; count < largest.size(); count++) {
      parts = parts.plus(largest.get(count - 1).getValue(), -1);
      Set<String> totals = new HashSet<>();
      for (Map.Entry<String, Sums> each : largest.subList(0, count)) {
        if (isTotal(each.getKey(), each.getValue(), parts, largest.get(count).getValue())) {
          totals.add(each.getKey());
        }
      }
      if (totals.size() == count) {
        return totals;
      }
    }
    return new HashSet<>();
  }

  /** A word for a total needs only to add up. Any other name must do so beyond chance. */
  private static boolean isTotal(String label, Sums own, Sums parts, Sums onePart) {
    if (!own.areTotalsOf(parts, false)) {
      return false;
    }
    return Cells.isTotalAlone(label)
        || (Cells.isTotal(label)
            && own.rows > 1
            && parts.rows > own.rows
            && own.areTotalsOf(parts, true))
        || (own.rows == own.files.cardinality()
            ? parts.rows > 2 * own.rows && own.size() >= CONVINCING_SIZE
            : own.areTotalsOf(parts, true) && own.isUnevenlyShared(onePart));
  }
}

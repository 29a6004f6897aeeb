package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tells which rows are about the same thing: those of one time and item whose other text cells
 * agree. An identity is a hash of 53 bits, which is only ever compared within one round.
 */
final class RowIdentity {
  /** So many cells settle whether a column holds text. */
  private static final int JUDGED_CELLS = 2000;

  /**
   * Shares, bounds and durations, such as 3.2%, "< 10%" and 00:01:23, are restated as numbers are.
   */
  private static final Pattern FIGURE =
      Pattern.compile("[-+<>~ ]*\\d[\\d.,\\h]*[%x]|[<>] ?\\d[\\d.,]*|\\d+:\\d\\d:\\d\\d");

  /** The headings of numbers that name something. A row's own number starts anew in each export. */
  private static final Pattern NAMING =
      Pattern.compile(
          "(?!(row|line|record|report|export)).{2,}(?<!b|pa|val)(id|code|key)|sku|hour(ofday)?");

  private final List<Column> spare;
  private final int[] judged;
  private final int[] words;
  private List<Column> text = List.of();
  private List<Column> shared = List.of();
  private int[] kinds = {};

  /** Takes the columns that have no role in the log. */
  RowIdentity(List<Column> spare) {
    this.spare = spare;
    judged = new int[spare.size()];
    words = new int[spare.size()];
  }

  void inspect(Row row) {
    for (int i = 0; i < judged.length; i++) {
      String cell = judged[i] < JUDGED_CELLS ? row.get(spare.get(i)) : "";
      if (!cell.isEmpty() && !Cells.isPlaceholder(cell) && !Numbers.isNotFinite(cell)) {
        judged[i]++;
        words[i] += Cells.isNumber(cell) || FIGURE.matcher(cell).matches() ? 0 : 1;
      }
    }
  }

  /** Settles which columns hold text, leaving out those that have become items. */
  void decide(Tables tables, Set<Column> items) {
    text =
        IntStream.range(0, judged.length)
            .filter(i -> 2 * words[i] > judged[i] || (judged[i] > 0 && isNaming(spare.get(i))))
            .mapToObj(spare::get)
            .filter(column -> !items.contains(column))
            .toList();
    List<List<Column>> present = tables.present(text);
    shared =
        text.stream().filter(each -> present.stream().allMatch(own -> own.contains(each))).toList();
    kinds =
        Arrays.stream(tables.formatsOfFiles())
            .map(format -> present.indexOf(present.get(format)))
            .toArray();
  }

  private static boolean isNaming(Column column) {
    return NAMING.matcher(Cells.folded(column.name())).matches();
  }

  /** Whether some files have a column of text that others lack. */
  boolean isMixed() {
    return shared.size() < text.size();
  }

  /** Whether the files of these places have the same columns of text. */
  boolean areAlike(long place, long other) {
    return kinds[Places.file(place)] == kinds[Places.file(other)];
  }

  List<Column> text() {
    return text;
  }

  /** The headings of the columns of text. */
  List<String> headings() {
    return text.stream().map(Column::name).toList();
  }

  /** Writes the identities of a row whose time is exactly this. */
  void mark(Entry entry, Row row, long time, EntryLayout layout) {
    long start = mix(mix(mix(0, time), entry.firstSlot), entry.agent);
    entry.amounts[layout.identity()] = hash(start, row, text);
    if (layout.mixed()) {
      entry.amounts[layout.sharedIdentity()] = hash(start, row, shared);
    }
  }

  private static double hash(long start, Row row, List<Column> columns) {
    long hash = start;
    for (Column column : columns) {
      hash = mix(hash, SeededRandom.hash(Cells.composed(row.get(column))));
    }
    return (double) (hash >>> 11);
  }

  private static long mix(long hash, long next) {
    long mixed = (hash + next + 1) * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 32)) * 0xbf58476d1ce4e5b9L;
  }
}

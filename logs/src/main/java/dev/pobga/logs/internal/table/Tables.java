package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a log as one table. It has the first file's columns, and then any that later files
 * add. Columns are matched by their headings, so each file may have them in its own order.
 */
public final class Tables {
  /** How many of the latest formats a file is compared with before its own is detected. */
  private static final int RECENT_FORMATS = 4;

  private static final Pattern NUMBER = Pattern.compile("\\d+");

  /**
   * What the files of one export share. They are taken to spell their dates and numbers alike.
   *
   * @param positions for each of their columns, its position in the whole table
   */
  private record Format(int number, Table first, List<Integer> positions) {}

  private record Part(Table table, Format format, List<String> warnings) {}

  private final Places places;
  private final List<Part> parts = new ArrayList<>();
  private final Map<List<String>, Format> formats = new LinkedHashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();

  /** Opens every file. The warnings of a lone file are added as they arise. */
  public Tables(
      LogParts log, LogOptions options, @Nullable List<String> items, List<String> warnings) {
    places = log.places();
    Deque<Table> recent = new ArrayDeque<>();
    for (LogBytes file : log.files()) {
      List<String> own = places.files() == 1 ? warnings : new ArrayList<>();
      Table table = Table.open(file, places, parts.size(), recent, options, items, own);
      List<String> key = new ArrayList<>(List.of(table.separator()));
      table.columns().forEach(column -> key.add(column.name()));
      parts.add(new Part(table, formats.computeIfAbsent(key, unused -> formatOf(table)), own));
      if (table.wasDetected()) {
        recent.addFirst(table);
        if (recent.size() > RECENT_FORMATS) {
          recent.removeLast();
        }
      }
    }
  }

  private Format formatOf(Table table) {
    Map<String, Integer> repeats = new HashMap<>();
    List<Integer> own = new ArrayList<>();
    for (Column column : table.columns()) {
      String name = Cells.folded(parts.isEmpty() ? column.name() : spelling(table, column));
      String key = repeats.merge(name, 1, Integer::sum) + " " + name;
      if (positions.putIfAbsent(key, positions.size()) == null && !parts.isEmpty()) {
        first().add(column.name());
      }
      own.add(positions.get(key));
    }
    return new Format(formats.size(), table, own);
  }

  /**
   * A later file's heading as the earlier ones spell it, if it can stand for only one of theirs.
   */
  private String spelling(Table table, Column column) {
    List<Column> earlier = first().respelt(column.name());
    if (earlier.size() != 1
        || table.respelt(column.name()).size() != 1
        || Cells.folded(earlier.get(0).name()).equals(Cells.folded(column.name()))) {
      return column.name();
    }
    table.noteRespelling(column.name(), earlier.get(0).name());
    return earlier.get(0).name();
  }

  /** The first file, through which the whole table's columns are found. */
  public Table first() {
    return parts.get(0).table();
  }

  public Places places() {
    return places;
  }

  /**
   * Each file's format, numbered in order of first appearance. Files have the same one if their
   * separators and headings agree.
   */
  public int[] formatsOfFiles() {
    return parts.stream().mapToInt(part -> part.format().number()).toArray();
  }

  /** Each format's separator. */
  public List<String> separators() {
    return formats.values().stream().map(format -> format.first().separator()).toList();
  }

  /** For each format, which of these columns it has. */
  public List<List<Column>> present(List<Column> columns) {
    return formats.values().stream()
        .map(format -> Set.copyOf(format.positions()))
        .map(own -> columns.stream().filter(column -> own.contains(column.index())).toList())
        .toList();
  }

  /** Refuses a file that lacks one of these columns. */
  public void require(List<Column> columns) {
    for (Format format : formats.values()) {
      Set<Integer> own = Set.copyOf(format.positions());
      for (Column column : columns) {
        if (!own.contains(column.index())) {
          throw format
              .first()
              .error(
                  "there is no column %s, which the log's other files have. Give it that heading, or export this file again with it. Move the file away only if it is no part of the log."
                      .formatted(column.label()));
        }
      }
    }
  }

  /** Hands over each row of data, file by file, with its cells in the whole table's order. */
  public void forEach(Consumer<Row> action) {
    for (Part part : parts) {
      int[] to = part.format().positions().stream().mapToInt(Integer::intValue).toArray();
      boolean inOrder = IntStream.range(0, to.length).allMatch(i -> to[i] == i);
      part.table().forEach(inOrder ? action : row -> action.accept(rearranged(row, to)));
    }
  }

  private Row rearranged(Row row, int[] to) {
    String[] cells = new String[positions.size()];
    Arrays.fill(cells, "");
    for (int i = 0; i < row.width(); i++) {
      cells[to[i]] = row.cell(i);
    }
    return new Row(row.line(), cells);
  }

  /** What reading many files gave cause to say, once for all the files that it holds for. */
  public List<String> warnings() {
    if (parts.size() == 1) {
      return List.of();
    }
    Map<String, String> first = new LinkedHashMap<>();
    Map<String, Integer> others = new HashMap<>();
    for (Part part : parts) {
      for (String warning : part.warnings()) {
        String kind = NUMBER.matcher(warning).replaceAll("");
        if (first.putIfAbsent(kind, Text.printable(part.table().file()) + ": " + warning) != null) {
          others.merge(kind, 1, Integer::sum);
        }
      }
    }
    others.forEach(
        (kind, count) ->
            first.merge(
                kind,
                " The like holds for " + count + (count == 1 ? " more file." : " more files."),
                String::concat));
    return List.copyOf(first.values());
  }
}

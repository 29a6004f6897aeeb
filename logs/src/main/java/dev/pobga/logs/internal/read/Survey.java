package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches a log's first reading for what only all its rows can show: its {@link Amendments}. */
final class Survey {
  /** So many columns of text, beside the item's, are searched for the labels of totals. */
  private static final int LABEL_COLUMNS = 4;

  private final ColumnRoles roles;
  private final List<Column> summed;
  private final TotalRows totals;
  private final @Nullable RepeatedHours hours;
  private final Map<CellReaders, NumberColumn[]> amounts = new HashMap<>();
  private @Nullable CellReaders lastReaders;
  private NumberColumn[] lastAmounts = {};

  /**
   * Takes the log's first row, which shows the columns of text.
   *
   * @param byTime whether rows of one time could be taken for one round
   */
  Survey(List<Column> columns, ColumnRoles roles, LogOptions options, Row first, boolean byTime) {
    this.roles = roles;
    summed =
        roles.amounts().stream()
            .filter(each -> !roles.guessed() || Cells.isNumber(first.get(each)))
            .limit(Sums.COLUMNS)
            .toList();
    Set<Column> used = Set.copyOf(roles.required());
    Column time = roles.time();
    Stream<Column> spare =
        columns.stream()
            .filter(each -> !summed.isEmpty() && !used.contains(each))
            .filter(each -> !Cells.isNumber(first.get(each)))
            .limit(LABEL_COLUMNS);
    Column ranges = time != null && Dates.isRange(first.get(time)) ? time : null;
    totals =
        new TotalRows(
            time != null ? time : roles.round(),
            roles.item(),
            Stream.concat(present(roles.round(), ranges).stream(), spare).toList(),
            summed.size());
    hours =
        time != null && byTime && !summed.isEmpty() && readsMark(options, time, first.get(time))
            ? new RepeatedHours(
                time, present(roles.item(), roles.learner(), roles.agent()), options.timezone())
            : null;
  }

  /** Whether the column's format can take the mark of a repeated hour, as an unusual one cannot. */
  private static boolean readsMark(LogOptions options, Column time, String first) {
    String given = options.dateFormat();
    return given == null
        || (!given.equalsIgnoreCase("number")
            && DateFormats.of(time.file(), given)
                    .parse(first.replaceFirst("[ T]\\d\\d?:.*", "") + " 02:00 DST")
                != null);
  }

  private static List<Column> present(@Nullable Column... columns) {
    return Stream.of(columns).filter(Objects::nonNull).toList();
  }

  /** Keeps a row that has no time, until the sums show whether it is a total. */
  boolean hold(Row row, CellReaders readers) {
    return !summed.isEmpty() && totals.hold(row, amountsOf(readers));
  }

  /** Takes a row that the readers have just inspected, and its item's position if it has one. */
  void add(Row row, CellReaders readers, int position) {
    totals.add(row, amountsOf(readers), position);
    if (hours != null) {
      hours.inspect(row);
    }
  }

  private NumberColumn[] amountsOf(CellReaders readers) {
    if (!readers.equals(lastReaders)) {
      lastReaders = readers;
      lastAmounts =
          amounts.computeIfAbsent(
              readers,
              own ->
                  own.amounts().stream()
                      .filter(each -> summed.contains(each.column()))
                      .toArray(NumberColumn[]::new));
    }
    return lastAmounts;
  }

  /**
   * What the rows showed.
   *
   * @param items the spec's items
   * @param refuse takes a row that has no time and is no total
   */
  Amendments finish(@Nullable List<String> items, Consumer<Row> refuse) {
    List<String> notes = new ArrayList<>();
    List<Long> timeless = totals.timeless(refuse);
    if (!timeless.isEmpty()) {
      notes.add(
          "Left out rows of totals, which have no time and add up the others, the first on %s."
              .formatted(summed.get(0).places().label(timeless.get(0))));
    }
    List<String> listed = Objects.requireNonNullElse(items, List.of());
    Map<Column, Set<String>> labels = totals.labels(Set.copyOf(listed));
    labels.forEach(
        (column, names) ->
            notes.add(
                "Left out rows of totals, which add up the others: those with %s in column %s.%s"
                    .formatted(
                        Text.list(names.stream().sorted().toList()),
                        column.label(),
                        column.equals(roles.item()) ? " To keep one, list it in 'items'." : "")));
    Map<String, String> spellings = spellings(totals.itemFiles(), listed);
    spellings.entrySet().stream()
        .findFirst()
        .ifPresent(
            each ->
                notes.add(
                    "%s was read as the item %s%s. If they are not the same, rename one."
                        .formatted(
                            Text.quote(each.getKey()),
                            Text.quote(each.getValue()),
                            spellings.size() == 1
                                ? ""
                                : ", and likewise "
                                    + Text.list(spellings.keySet().stream().skip(1).toList()))));
    return new Amendments(
        labels, Set.copyOf(timeless), spellings, hours == null ? Set.of() : hours.seconds(), notes);
  }

  /**
   * The spec's spelling of each name, or else the log's first. Two spellings that share a file, or
   * that the spec both lists, may be two items, and stay so.
   */
  private static Map<String, String> spellings(Map<String, BitSet> files, List<String> listed) {
    Map<String, List<String>> inSpec = byKey(listed);
    Map<String, String> spellings = new LinkedHashMap<>();
    byKey(files.keySet())
        .forEach(
            (key, alike) -> {
              List<String> own =
                  listed.isEmpty() ? alike.subList(0, 1) : inSpec.getOrDefault(key, List.of());
              Map<Integer, String> inFile = new HashMap<>();
              boolean apart = true;
              for (String name : alike) {
                for (int file : Objects.requireNonNull(files.get(name)).stream().toArray()) {
                  apart &= inFile.put(file, name) == null;
                }
              }
              if (apart && own.size() == 1) {
                alike.stream()
                    .filter(name -> !Cells.composed(name).equals(Cells.composed(own.get(0))))
                    .forEach(name -> spellings.put(name, own.get(0)));
              }
            });
    return spellings;
  }

  private static Map<String, List<String>> byKey(Collection<String> names) {
    return names.stream()
        .collect(Collectors.groupingBy(Spelling::key, LinkedHashMap::new, Collectors.toList()));
  }
}

package dev.pobga.logs.internal.outlook;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.outlook.Outlook;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Joins the rows of a table that are for the same rounds into one outlook. A learner checks each
 * outlook as it comes, so it could refuse a row's limits that the next row makes possible.
 */
final class OutlookMerger {
  private final String file;
  private final List<Group> groups = new ArrayList<>();

  /** The groups that a row may still join without overtaking a row that bears on its rounds. */
  private final Map<List<@Nullable Object>, Group> open = new HashMap<>();

  private @Nullable Outlook last;

  OutlookMerger(String file) {
    this.file = file;
  }

  static boolean areForTheSameRounds(Outlook a, Outlook b) {
    return roundsOf(a).equals(roundsOf(b));
  }

  private static List<@Nullable Object> roundsOf(Outlook outlook) {
    return Arrays.asList(outlook.time(), outlook.until(), outlook.round());
  }

  /** Takes a row, each of whose amounts is one number for all items or for one. */
  void add(Outlook row, long line) {
    if (last != null
        && (last.until() != null || row.until() != null)
        && !areForTheSameRounds(last, row)) {
      open.clear();
    }
    last = row;
    Group group = open.get(roundsOf(row));
    if (group == null || !group.canTake(row)) {
      group = new Group(row, line);
      groups.add(group);
      open.put(roundsOf(row), group);
    }
    group.add(row, line);
  }

  List<LocatedOutlook> merged() {
    return groups.stream().map(group -> group.located(file)).toList();
  }

  private static final class Group {
    private final Outlook first;
    private final long firstLine;
    private long lastLine;
    private @Nullable Double total;
    private final Field min = new Field();
    private final Field max = new Field();
    private final Map<String, Field> features = new LinkedHashMap<>();

    Group(Outlook first, long line) {
      this.first = first;
      firstLine = line;
    }

    boolean canTake(Outlook row) {
      return min.canTake(row.min())
          && max.canTake(row.max())
          && features.entrySet().stream()
              .allMatch(each -> each.getValue().canTake(row.features().get(each.getKey())));
    }

    void add(Outlook row, long line) {
      lastLine = line;
      total = row.total() == null ? total : row.total();
      min.add(row.min());
      max.add(row.max());
      row.features()
          .forEach((name, given) -> features.computeIfAbsent(name, n -> new Field()).add(given));
    }

    LocatedOutlook located(String file) {
      Map<String, Amounts> given = new LinkedHashMap<>();
      features.forEach((name, field) -> given.put(name, Objects.requireNonNull(field.amounts())));
      return new LocatedOutlook(
          new Outlook(
              first.time(),
              first.until(),
              first.round(),
              total,
              min.amounts(),
              max.amounts(),
              given),
          file,
          firstLine,
          lastLine);
    }
  }

  /** One number for all items, or numbers by item. An outlook cannot hold both. */
  private static final class Field {
    private @Nullable Amounts forAll;
    private final Map<String, Double> byItem = new LinkedHashMap<>();

    boolean canTake(@Nullable Amounts given) {
      return forAll == null || given == null || given.names() == null;
    }

    void add(@Nullable Amounts given) {
      String[] names = given == null ? null : given.names();
      if (given != null && names == null) {
        forAll = given;
        byItem.clear();
      } else if (given != null && names != null) {
        byItem.put(names[0], given.values()[0]);
      }
    }

    @Nullable Amounts amounts() {
      return byItem.isEmpty() ? forAll : Amounts.byName(byItem);
    }
  }
}

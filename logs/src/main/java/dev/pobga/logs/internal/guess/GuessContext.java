package dev.pobga.logs.internal.guess;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.table.JoinedTime;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.schemas.internal.fields.RecordFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A sampled table, and the draft in which its columns are given their roles. */
record GuessContext(Table table, List<ColumnProfile> columns, SpecDraft draft) {
  static final List<String> KEYS =
      List.of("time", "round", "item", "value", "spent", "planned", "reported", "total");

  private static final int MOST_IN_OPTION = 40;

  /** A longer list of headings is given by number. */
  private static final int MOST_OPTION_CHARS = 160;

  /** The column that a key of the log section has, if any. */
  @Nullable ColumnProfile chosen(String key) {
    Object reference = draft.get("log." + key);
    return reference == null || reference instanceof List
        ? null
        : columns.get(table.column(reference.toString(), "--" + key).index());
  }

  /** The column that says which rows make a round, if any. */
  @Nullable ColumnProfile roundColumn() {
    return chosen(draft.has("log.time") ? "time" : "round");
  }

  /** The columns that have no role yet. */
  List<ColumnProfile> free() {
    List<ColumnProfile> free = new ArrayList<>(columns);
    KEYS.forEach(key -> free.remove(chosen(key)));
    Set<ColumnProfile> taken = new HashSet<>(outcomes());
    taken.addAll(listed("log.spent"));
    taken.addAll(listed("log.features"));
    if (draft.get("log.time") instanceof String time && time.contains(JoinedTime.PLUS)) {
      Pattern.compile(JoinedTime.PLUS, Pattern.LITERAL)
          .splitAsStream(time)
          .filter(table::has)
          .forEach(part -> taken.add(columns.get(table.column(part, "--time").index())));
    }
    free.removeAll(taken);
    free.removeIf(each -> table.isOfRecords() && RecordFields.isOutsideValue(each.column().name()));
    return free;
  }

  /** The columns that have been chosen to hold the log's values. */
  List<ColumnProfile> outcomes() {
    ColumnProfile value = chosen("value");
    if (value != null) {
      return List.of(value);
    }
    return draft.has("log.item")
        ? List.of()
        : listed(draft.has("log.items") ? "log.items" : "items");
  }

  /** Puts headings in place of the numbers in the user's lists, since they name the items. */
  void nameGivenColumns() {
    for (String key : List.of("log.items", "log.spent", "log.features")) {
      if (draft.get(key) instanceof List) {
        draft.replace(key, listed(key).stream().map(this::reference).toList());
      }
    }
  }

  private List<ColumnProfile> listed(String key) {
    String option = key.replaceFirst("(log\\.)?", "--");
    return draft.get(key) instanceof List<?> list
        ? list.stream().map(c -> columns.get(table.column(c.toString(), option).index())).toList()
        : List.of();
  }

  /** The end of a guess that only the user can settle. The text names the options that do. */
  InvalidInputException question(String text) {
    return table.error(text);
  }

  /** An option that names these columns, as it would be typed in a shell. */
  String option(String name, List<ColumnProfile> chosen) {
    if (chosen.size() > MOST_IN_OPTION) {
      return name + " and their " + chosen.size() + " headings";
    }
    boolean numbered =
        String.join(",", names(chosen)).length() > MOST_OPTION_CHARS
            && columns.stream().noneMatch(each -> each.column().name().matches("\\d+"));
    String value =
        chosen.stream()
            .map(
                each ->
                    numbered || each.column().name().matches("-.*|@.*|none|.*[,'\"].*")
                        ? Integer.toString(each.column().index() + 1)
                        : reference(each).toString())
            .collect(Collectors.joining(","));
    return name + " " + (value.matches("[\\p{L}\\d_,]+") ? value : "'" + value + "'");
  }

  /** The free columns whose numbers may measure something. */
  List<ColumnProfile> amounts() {
    return free().stream()
        .filter(each -> each.is(Kind.NUMBER) && !each.isId() && !each.isCalendar())
        .filter(each -> !each.column().name().isEmpty() && !TimeGuess.holdsNumericDates(each))
        .toList();
  }

  static List<ColumnProfile> without(List<ColumnProfile> all, List<ColumnProfile> some) {
    Set<ColumnProfile> dropped = Set.copyOf(some);
    return all.stream().filter(each -> !dropped.contains(each)).toList();
  }

  /** Sets a key of the spec, unless the user or an earlier guess has. */
  void guess(String key, Object value, String reason) {
    draft.guess(key, value, reason);
  }

  static List<String> names(List<ColumnProfile> columns) {
    return columns.stream().map(each -> each.column().name()).toList();
  }

  void choose(String key, ColumnProfile column, String reason) {
    draft.guess("log." + key, reference(column), reason);
  }

  /** The column's name, or its number where the name would not find it. */
  Object reference(ColumnProfile profile) {
    return isNamed(profile) ? profile.column().name() : (Object) (profile.column().index() + 1);
  }

  boolean isNamed(ColumnProfile profile) {
    String name = profile.column().name();
    return table.header() != null
        && !name.isEmpty()
        && Text.length(name) <= Limits.MAX_NAME_CHARS
        && name.equals(Text.printable(name))
        && table.hasOne(name);
  }

  /** A sentence that offers the other candidates for a key, or nothing. */
  static String others(String key, List<ColumnProfile> candidates, ColumnProfile chosen) {
    List<String> names = names(candidates.stream().filter(each -> !each.equals(chosen)).toList());
    return names.isEmpty() ? "" : " Or give --" + key + " one of " + Text.list(names) + ".";
  }

  /** The candidate with the highest score; the first of equals. */
  static @Nullable ColumnProfile best(
      List<ColumnProfile> candidates, ToDoubleFunction<ColumnProfile> score) {
    return candidates.stream().max(Comparator.comparingDouble(score)).orElse(null);
  }
}

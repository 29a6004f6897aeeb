package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.schemas.internal.fields.RecordFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A sampled table, and the draft in which its columns are given their roles. */
record GuessContext(Table table, List<ColumnProfile> columns, SpecDraft draft) {
  static final List<String> KEYS =
      List.of("time", "round", "item", "value", "spent", "planned", "reported");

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
    free.removeIf(each -> table.isOfRecords() && RecordFields.isOutsideValue(each.column().name()));
    return free;
  }

  /** The free columns whose numbers may measure something. */
  List<ColumnProfile> amounts() {
    return free().stream()
        .filter(each -> each.is(Kind.NUMBER) && !each.isId() && !each.isCalendar())
        .filter(each -> !each.column().name().isEmpty() && !TimeGuess.holdsNumericDates(each))
        .toList();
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

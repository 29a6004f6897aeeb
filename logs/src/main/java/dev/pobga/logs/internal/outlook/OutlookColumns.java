package dev.pobga.logs.internal.outlook;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Spelling;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what each column of a table of outlooks holds, by its heading. */
final class OutlookColumns {
  /** A column's heading is the role's name, or what the spec's log section gives for that key. */
  enum Role {
    TIME,
    UNTIL,
    ROUND,
    LEARNER,
    ITEM,
    TOTAL,
    MIN,
    MAX;

    String heading() {
      return name().toLowerCase(Locale.ROOT);
    }

    List<String> headings(SpecFile spec) {
      String own = spec.text("log." + heading());
      return own == null ? List.of(heading()) : List.of(heading(), own);
    }
  }

  private final Map<Role, Column> roles = new EnumMap<>(Role.class);
  private final List<Column> others;

  OutlookColumns(Table table, SpecFile spec) {
    others = new ArrayList<>(table.columns());
    for (Role role : Role.values()) {
      List<Column> found = headed(role.headings(spec), Cells::folded);
      found = found.isEmpty() ? headed(role.headings(spec), Spelling::key) : found;
      if (found.size() > 1) {
        throw table.error(
            "columns %s and %s both give the outlook's '%s'. Keep one."
                .formatted(found.get(0).label(), found.get(1).label(), role.heading()));
      }
      found.forEach(column -> roles.put(role, column));
      others.removeAll(found);
    }
    if (get(Role.TIME) == null && get(Role.ROUND) == null) {
      throw table.error(
          "there is no column 'time' to say which round a row is for, only %s. Name one 'time', as in: time,item,total,max,promotion"
              .formatted(Text.list(table.columns().stream().map(Column::name).toList())));
    }
  }

  private List<Column> headed(List<String> headings, UnaryOperator<String> key) {
    List<String> keys = headings.stream().map(key).toList();
    return others.stream().filter(each -> keys.contains(key.apply(each.name()))).toList();
  }

  /** Every heading that has a role, which helps to find the header. */
  static List<String> headings(SpecFile spec) {
    return Stream.of(Role.values()).flatMap(role -> role.headings(spec).stream()).toList();
  }

  @Nullable Column get(Role role) {
    return roles.get(role);
  }

  /** The columns that have no role, which may be features. */
  List<Column> others() {
    return others;
  }
}

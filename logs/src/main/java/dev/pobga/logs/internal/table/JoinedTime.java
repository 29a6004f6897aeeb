package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.parse.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A time that is spread over columns, such as {@code year + month} or {@code date + time}.
 *
 * @param name the joined column's name
 */
public record JoinedTime(String name, List<Column> parts, int kept) implements Reshaping {
  public static final String PLUS = " + ";

  @Override
  public List<String> added() {
    return List.of(name);
  }

  @Override
  public void reshape(Row row, Consumer<Row> action) {
    StringBuilder time = new StringBuilder(row.get(parts.get(0)));
    boolean fromYear = time.length() == 4;
    for (int i = 1; i < parts.size(); i++) {
      String cell = row.get(parts.get(i));
      boolean bare = Numbers.isPlain(cell, '.');
      String heading = parts.get(i).name().toLowerCase(Locale.ROOT);
      String unit = heading.contains("week") ? "W" : heading.contains("quarter") ? "Q" : "";
      time.append(fromYear && i < 3 ? "-" : " ").append(bare ? unit : "").append(cell);
    }
    String[] cells = row.padded(kept, 1);
    cells[kept] = time.toString().strip();
    action.accept(new Row(row.line(), cells));
  }
}

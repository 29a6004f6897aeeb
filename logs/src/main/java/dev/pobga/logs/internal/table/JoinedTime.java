package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.parse.Week;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A time that is spread over columns, such as {@code year + month} or {@code date + time}.
 *
 * @param name the joined column's name
 * @param letters for each part, what marks its number as a week or a quarter
 */
public record JoinedTime(String name, List<Column> parts, List<String> letters, int kept)
    implements Reshaping {
  public static final String PLUS = " + ";

  JoinedTime(String name, List<Column> parts, int kept) {
    this(name, parts, parts.stream().map(part -> letter(part.name())).toList(), kept);
  }

  private static String letter(String heading) {
    boolean quarter = heading.toLowerCase(Locale.ROOT).matches(".*(quart|qtr|trimestre).*");
    return Week.isHeading(heading) ? "W" : quarter ? "Q" : "";
  }

  @Override
  public List<String> added() {
    return List.of(name);
  }

  @Override
  public void reshape(Row row, Consumer<Row> action) {
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      texts.add(text(row.get(parts.get(i)), letters.get(i)));
    }
    if (texts.size() > 1 && isYear(texts.get(1)) && isPart(texts.get(0))) {
      Collections.swap(texts, 0, 1);
    }
    // The three parts of a date that ends in its year are read as any such date is.
    boolean toYear = texts.size() > 2 && isYear(texts.get(2)) && isPart(texts.get(0));
    int dateParts = texts.get(0).length() == 4 || toYear ? 3 : 1;
    StringBuilder time = new StringBuilder(texts.get(0));
    for (int i = 1; i < texts.size(); i++) {
      String text = texts.get(i);
      boolean hour = i == dateParts && text.length() < 3 && Numbers.isPlain(text, '.');
      boolean minuteNext = i + 1 < texts.size() && Numbers.isPlain(texts.get(i + 1), '.');
      time.append(i < dateParts ? "-" : " ").append(text);
      if (hour && minuteNext) {
        String minute = texts.get(++i);
        time.append(minute.length() == 1 ? ":0" : ":").append(minute);
      } else if (hour) {
        time.append(":00");
      }
    }
    String[] cells = row.padded(kept, 1);
    cells[kept] = texts.get(0).isEmpty() ? "" : time.toString().strip();
    action.accept(new Row(row.line(), cells));
  }

  /** The cell, with a letter before a number that its heading says is a week or a quarter. */
  private static String text(String cell, String letter) {
    if (!Numbers.isPlain(cell, '.')) {
      return cell;
    }
    String whole = cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
    return whole.length() > 2 ? whole : letter + whole;
  }

  /**
   * Whether the text is a day, week or month, and no whole date, which 2015 as a time may follow.
   */
  private static boolean isPart(String text) {
    return text.chars().filter(Character::isDigit).count() < 3;
  }

  private static boolean isYear(String text) {
    return text.length() == 4
        && (text.startsWith("19") || text.startsWith("20"))
        && Numbers.isPlain(text, '.');
  }
}

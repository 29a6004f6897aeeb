package dev.pobga.replay.internal.report;

import dev.pobga.core.internal.Text;
import dev.pobga.replay.internal.Figures;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Builds markup. Tags and classes are the caller's literals; all text is escaped. */
final class Html {
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d[\\d,.E+-]*%?( to .*)?|-|");
  private static final Pattern WHOLE = Pattern.compile("-?[\\d,]+");

  private final StringBuilder out = new StringBuilder();

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Adds markup that holds nothing of the user's. */
  void raw(String markup) {
    out.append(markup);
  }

  /** An element of text, whose tag may carry attributes. */
  void text(String tag, String text) {
    within(tag, () -> out.append(escape(text)));
  }

  void within(String tag, Runnable content) {
    out.append('<').append(tag).append('>');
    content.run();
    out.append("</").append(tag.split(" ", 2)[0]).append(">\n");
  }

  /** A section with a heading and a line that says how to read it. */
  void section(String id, String heading, String lead, Runnable content) {
    within(
        "section id=\"" + id + "\"",
        () -> {
          text("h2", heading);
          text("p class=\"lead\"", lead);
          content.run();
        });
  }

  /**
   * A table that scrolls if it is long or wide. Doubles are rounded for reading, columns of numbers
   * are aligned right, and a column with nothing in it is left out.
   *
   * @param name what a screen reader calls it
   */
  void table(String name, List<String> allHeadings, List<List<Object>> rows) {
    List<Integer> used =
        IntStream.range(0, allHeadings.size())
            .filter(c -> rows.stream().anyMatch(row -> !row.get(c).equals("")))
            .boxed()
            .toList();
    List<String> headings = used.stream().map(allHeadings::get).toList();
    List<List<String>> columns = used.stream().map(c -> column(rows, c)).toList();
    List<List<String>> cells =
        IntStream.range(0, rows.size())
            .mapToObj(r -> columns.stream().map(column -> column.get(r)).toList())
            .toList();
    List<String> aligned =
        IntStream.range(0, headings.size())
            .mapToObj(
                c -> c > 0 && cells.stream().allMatch(row -> NUMBER.matcher(row.get(c)).matches()))
            .map(numbers -> numbers ? " class=\"number\"" : "")
            .toList();
    raw(
        "<div class=\"table\" role=\"region\" tabindex=\"0\" aria-label=\""
            + escape(name)
            + "\"><table>");
    within("thead", () -> row("th", aligned, headings));
    within("tbody", () -> cells.forEach(row -> row("td", aligned, row)));
    raw("</table></div>");
  }

  private void row(String tag, List<String> aligned, List<String> cells) {
    within(
        "tr",
        () ->
            IntStream.range(0, cells.size())
                .forEach(c -> text(tag + aligned.get(c), cells.get(c))));
  }

  /** A column's whole amounts get decimals if any of the others has some. */
  private static List<String> column(List<List<Object>> rows, int c) {
    boolean decimals =
        rows.stream()
            .anyMatch(row -> row.get(c) instanceof Double d && Figures.exact(d).contains("."));
    return rows.stream().map(row -> cell(row.get(c), decimals)).toList();
  }

  private static String cell(Object value, boolean decimals) {
    if (!(value instanceof Double amount)) {
      return Text.printable(value.toString());
    }
    String text = Figures.exact(amount);
    return decimals && WHOLE.matcher(text).matches() ? text + ".00" : text;
  }

  @Override
  public String toString() {
    return out.toString();
  }
}

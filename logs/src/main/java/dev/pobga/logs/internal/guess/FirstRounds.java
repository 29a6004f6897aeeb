package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.read.Round;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A small table of a log's first rounds, by which a user can check a guess. */
final class FirstRounds {
  static final int ROUNDS = 3;
  private static final int ITEMS = 5;
  private static final int NAME_CHARS = 24;

  private FirstRounds() {}

  static List<String> lines(List<Round> rounds, List<String> items, GuessContext context) {
    SpecDraft draft = context.draft();
    int shown = Math.min(ITEMS, items.size());
    boolean totals = "totals".equals(draft.get("feedback"));
    List<List<String>> rows = new ArrayList<>();
    List<String> header = new ArrayList<>(List.of("round"));
    List<String> names = items.stream().limit(shown).map(Text::printable).toList();
    List<String> cut = names.stream().map(FirstRounds::shortened).toList();
    header.addAll(cut.stream().distinct().count() == shown ? cut : names);
    header.addAll(totals ? List.of("outcome") : List.of());
    rows.add(header);
    for (Round round : rounds) {
      List<String> row = new ArrayList<>(List.of(label(round, rows.size() - 1, context)));
      double[] spent = round.spent();
      for (int i = 0; i < shown; i++) {
        String value = totals ? "" : number(round.values()[i]);
        row.add(spent == null ? value : number(spent[i]) + (totals ? "" : " -> " + value));
      }
      row.addAll(totals ? List.of(number(round.values()[0])) : List.of());
      rows.add(row);
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "The first rounds, as %s%s:"
            .formatted(
                totals ? "spend" : draft.has("feedback") ? "spend -> outcome" : "they were read",
                shown < items.size() ? ", for " + shown + " of " + items.size() + " items" : ""));
    int[] widths =
        IntStream.range(0, header.size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
            .toArray();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(" ".repeat(2 + widths[i] - row.get(i).length())).append(row.get(i));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "blank" : Text.number(value, 10);
  }

  /** Long names mostly differ at their ends. */
  private static String shortened(String name) {
    return Text.length(name) <= NAME_CHARS + 3
        ? name
        : Text.cut(name, NAME_CHARS / 3)
            + "..."
            + name.substring(name.offsetByCodePoints(name.length(), -2 * NAME_CHARS / 3));
  }

  private static String label(Round round, int index, GuessContext context) {
    Long time = round.time();
    Object zone = context.draft().get("algorithm.timezone");
    if (time == null) {
      ColumnProfile when = context.draft().has("log.period") ? null : context.roundColumn();
      boolean firstFile = round.file() == null || context.table().file().equals(round.file());
      List<String> cells = when != null && firstFile ? when.onLine(round.line()) : List.of();
      // A crosstab's line has a cell for each round, and log.round keeps their order.
      int at = cells.size() == 1 ? 0 : context.draft().has("log.round") ? index : cells.size();
      return at < cells.size() && !cells.get(at).isEmpty()
          ? shortened(Text.printable(cells.get(at)))
          : "from line " + round.line();
    }
    return Instant.ofEpochMilli(time)
        .atZone(ZoneId.of(zone == null ? "Z" : zone.toString()))
        .toLocalDateTime()
        .toString()
        .replace("T00:00", "")
        .replace('T', ' ');
  }
}

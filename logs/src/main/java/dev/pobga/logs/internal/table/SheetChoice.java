package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.formats.Workbook;
import dev.pobga.logs.internal.formats.Workbook.Sheet;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the sheet of a workbook that holds the log, or the outlooks. */
final class SheetChoice {
  /** A sheet with so many rows is a table, whatever they hold. */
  private static final int TABLE_ROWS = 20;

  private enum Content {
    NOTHING,
    NOTES,
    TABLE
  }

  private SheetChoice() {}

  /** The sheet that is given, or else the only visible one that holds a table. */
  static Sheet of(LogBytes file, Workbook book, @Nullable String given, List<String> warnings)
      throws IOException {
    if (given != null) {
      return named(file.name(), book.sheets(), given);
    }
    List<Sheet> filled = new ArrayList<>();
    List<Sheet> tables = new ArrayList<>();
    List<Sheet> hidden = new ArrayList<>();
    for (Sheet sheet : book.sheets()) {
      if (file.holdsOutlooks() && Cells.folded(sheet.name()).matches("outlooks?")) {
        return sheet;
      }
      Content content = contentOf(book, sheet);
      if (content != Content.NOTHING) {
        (sheet.hidden() ? hidden : filled).add(sheet);
      }
      if (content == Content.TABLE && !sheet.hidden()) {
        tables.add(sheet);
      }
    }
    List<Sheet> likely = tables.isEmpty() ? filled : tables;
    String cure =
        file.holdsOutlooks()
            ? "Rename the one to read to Outlook."
            : "Name the one to read in log.sheet.";
    if (likely.size() > 1) {
      throw LogErrors.in(file.name(), "several sheets hold tables: " + names(likely) + ". " + cure);
    }
    if (likely.isEmpty()) {
      throw LogErrors.in(
          file.name(),
          hidden.isEmpty()
              ? "the workbook is empty. Check the export that made it."
              : "only hidden sheets hold anything: " + names(hidden) + ". " + cure);
    }
    Sheet chosen = likely.get(0);
    List<Sheet> others = new ArrayList<>(filled);
    others.addAll(hidden);
    others.remove(chosen);
    if (!others.isEmpty()) {
      warnings.add(
          "Read the sheet %s, and not what is hidden or holds no table: %s."
              .formatted(Text.quote(chosen.name()), names(others)));
    }
    return chosen;
  }

  private static Content contentOf(Workbook book, Sheet sheet) throws IOException {
    int[] rows = {0};
    int[] withValues = {0};
    book.read(
        sheet,
        '.',
        (row, cells) -> {
          withValues[0] += Arrays.stream(cells).anyMatch(Cells::isValue) ? 1 : 0;
          return ++rows[0] < TABLE_ROWS;
        },
        new ArrayList<>());
    if (rows[0] == TABLE_ROWS || withValues[0] > 1) {
      return Content.TABLE;
    }
    return rows[0] == 0 ? Content.NOTHING : Content.NOTES;
  }

  private static Sheet named(String file, List<Sheet> sheets, String given) {
    List<Sheet> found = sheets.stream().filter(each -> each.name().equals(given)).toList();
    if (found.isEmpty()) {
      String folded = Cells.folded(given);
      found = sheets.stream().filter(each -> Cells.folded(each.name()).equals(folded)).toList();
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    int number = given.matches("\\d{1,6}") ? Integer.parseInt(given) : 0;
    if (number < 1 || number > sheets.size()) {
      throw LogErrors.in(
          file,
          "there is no sheet %s. Set log.sheet to one of these: %s."
              .formatted(Text.quote(given), names(sheets)));
    }
    return sheets.get(number - 1);
  }

  private static String names(List<Sheet> sheets) {
    return Text.list(sheets.stream().map(Sheet::name).toList());
  }
}

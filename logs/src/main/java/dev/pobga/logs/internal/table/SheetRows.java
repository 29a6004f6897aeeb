package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.formats.MergedCells;
import dev.pobga.logs.internal.formats.RowAction;
import dev.pobga.logs.internal.formats.SharedStrings;
import dev.pobga.logs.internal.formats.UnpackLimit;
import dev.pobga.logs.internal.formats.Workbook;
import dev.pobga.logs.internal.formats.ZipArchive;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A sheet's rows. XML is slow to parse, so they are parsed once, into a temporary file. */
final class SheetRows implements RowSource {
  private final List<String> warnings = new ArrayList<>();
  private final UnpackLimit limit;
  private final LogBytes stored;
  private @Nullable MergedCells merged;

  /** How many columns on the left are blank in every row. */
  private int margin = Integer.MAX_VALUE;

  SheetRows(LogBytes file, @Nullable String sheet, char mark) {
    limit = new UnpackLimit(file.name(), file.packedBytes());
    stored = StoredRows.write(out -> store(file, sheet, mark, out)).get(0);
    if (merged != null && !merged.isEmpty()) {
      long[] first = {0};
      read((row, cells) -> first[0] == 0, row -> first[0] = row);
      if (first[0] > 0) {
        warnings.add(
            "A number that is merged over several rows counts only in the first of them, as on line"
                + " "
                + first[0]
                + ". If it holds for each, unmerge it and fill every row.");
      }
    }
  }

  private void store(LogBytes file, @Nullable String sheet, char mark, StoredRows out) {
    try (SeekableByteChannel channel = file.seekable();
        ZipArchive zip =
            new ZipArchive(file.name(), channel, new UnpackLimit(file.name(), file.packedBytes()));
        FileChannel texts = TempFile.create();
        FileChannel offsets = TempFile.create()) {
      if (!zip.isDocument()) {
        throw LogErrors.in(file.name(), "this is a zip archive. Unpack it, and give a file in it.");
      }
      Workbook book = new Workbook(zip, new SharedStrings(texts, offsets));
      out.begin(file.name(), ",", List.of());
      merged =
          book.read(
              SheetChoice.of(file, book, sheet, warnings),
              mark,
              (row, cells) -> {
                measure(cells);
                out.add(row, cells);
                return true;
              },
              warnings);
    } catch (IOException e) {
      throw ZipArchive.damaged(file.name(), e);
    }
  }

  /** A few bytes of XML can stand for a long shared string, or for thousands of blank cells. */
  private void measure(String[] cells) {
    for (int i = 0; i < cells.length; i++) {
      limit.add(Integer.BYTES + (long) cells[i].length());
      margin = cells[i].isEmpty() ? margin : Math.min(margin, i);
    }
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void read(Predicate<Row> action) {
    read(
        (row, cells) ->
            action.test(
                new Row(
                    row, margin == 0 ? cells : Arrays.copyOfRange(cells, margin, cells.length))),
        row -> {});
  }

  private void read(RowAction action, LongConsumer onMergedAmount) {
    RowAction filling = merged == null ? action : merged.filling(action, onMergedAmount);
    long[] rows = {0};
    // The first two are the separator and the empty header.
    StoredRows.read(stored, row -> ++rows[0] <= 2 || filling.accept(row.line(), row.cells()));
  }

  @Override
  public void close() {
    stored.close();
  }
}

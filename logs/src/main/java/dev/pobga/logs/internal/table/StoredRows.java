package dev.pobga.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.logs.internal.parse.Cells;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tables that pobga has made from records, in one temporary file. Each row keeps the line that it
 * came from, and nothing about such a table is detected: every row under its header is data.
 */
public final class StoredRows {
  private static final int BUFFER_BYTES = 1 << 16;

  private final FileChannel file;
  private final DataOutputStream out;
  private final List<String> names = new ArrayList<>();
  private final List<Long> starts = new ArrayList<>();

  private StoredRows(FileChannel file) {
    this.file = file;
    out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
  }

  /** The tables that the writer begins, of which there must be one. Closing one closes them all. */
  public static List<LogBytes> write(Consumer<StoredRows> writer) {
    List<StoredRows> written = new ArrayList<>();
    LogBytes all =
        LogBytes.temporary(
            "the log",
            file -> {
              written.add(new StoredRows(file));
              writer.accept(written.get(0));
              written.get(0).mark();
            });
    StoredRows rows = written.get(0);
    return IntStream.range(0, rows.names.size())
        .mapToObj(
            i -> all.storedRows(rows.names.get(i), rows.starts.get(i), rows.starts.get(i + 1)))
        .toList();
  }

  /** Starts a table. The separator of the file that it came from hints at its decimal mark. */
  public void begin(String name, String separator, List<String> headings) {
    mark();
    names.add(name);
    add(0, new String[] {separator});
    add(1, headings.toArray(String[]::new));
  }

  private void mark() {
    try {
      out.flush();
      starts.add(file.size());
    } catch (IOException e) {
      throw TempFile.failure(e);
    }
  }

  /** Adds a row, in which a null is a blank. */
  public void add(long line, @Nullable String[] cells) {
    try {
      out.writeLong(line);
      out.writeInt(cells.length);
      for (String cell : cells) {
        byte[] bytes = (cell == null ? "" : line == 0 ? cell : Cells.trimmed(cell)).getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
      }
    } catch (IOException e) {
      throw TempFile.failure(e);
    }
  }

  /** Hands over the separator, the header and then each row, until the action returns false. */
  static void read(LogBytes table, Predicate<Row> action) {
    RowSource parquet = table.rows();
    if (parquet != null) {
      parquet.read(action);
      return;
    }
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(table.stream(), BUFFER_BYTES))) {
      for (boolean more = true; more && in.available() > 0; ) {
        long line = in.readLong();
        String[] cells = new String[in.readInt()];
        for (int i = 0; i < cells.length; i++) {
          byte[] bytes = new byte[in.readInt()];
          in.readFully(bytes);
          cells[i] = new String(bytes, UTF_8);
        }
        more = action.test(new Row(line, cells));
      }
    } catch (IOException e) {
      throw TempFile.failure(e);
    }
  }
}

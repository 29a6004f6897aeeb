package dev.pobga.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.formats.ParquetFile;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A Parquet file's rows, after a separator and a header as {@link StoredRows} gives them. */
final class ParquetRows implements RowSource {
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  private final LogBytes file;
  private final char mark;
  private final List<String> headings;
  private final List<String> lists;

  /** The cells that the folders around the file give to all its rows. */
  private final List<String> partitions = new ArrayList<>();

  ParquetRows(LogBytes file, char mark) {
    this.file = file;
    this.mark = mark;
    try (SeekableByteChannel channel = file.seekable()) {
      ParquetFile parquet = new ParquetFile(file.name(), channel, file.packedBytes());
      headings = new ArrayList<>(parquet.headings());
      lists = parquet.lists();
    } catch (IOException e) {
      throw LogBytes.unreadable(file.name(), e);
    }
    String[] path = file.name().split("[/\\\\]", -1);
    for (int i = path.length - 2; i >= 0 && LogNames.isPartition(path[i]); i--) {
      String[] pair = path[i].split("=", 2);
      if (!headings.contains(unescaped(pair[0]))) {
        headings.add(unescaped(pair[0]));
        partitions.add(pair[1].equals(NULL_PARTITION) ? "" : unescaped(pair[1]));
      }
    }
  }

  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  @Override
  public List<String> warnings() {
    return lists.isEmpty()
        ? List.of()
        : List.of("Left out the columns that hold lists or maps: " + Text.list(lists) + ".");
  }

  @Override
  public void read(Predicate<Row> action) {
    if (!action.test(new Row(0, new String[] {","}))
        || !action.test(new Row(1, headings.toArray(String[]::new)))) {
      return;
    }
    try (SeekableByteChannel channel = file.seekable()) {
      new ParquetFile(file.name(), channel, file.packedBytes())
          .read(mark, (row, cells) -> isBlank(cells) || action.test(new Row(row, whole(cells))));
    } catch (IOException e) {
      throw LogBytes.unreadable(file.name(), e);
    }
  }

  private static boolean isBlank(String[] cells) {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private String[] whole(String[] cells) {
    String[] whole = partitions.isEmpty() ? cells : Arrays.copyOf(cells, headings.size());
    for (int i = 0; i < partitions.size(); i++) {
      whole[cells.length + i] = partitions.get(i);
    }
    return whole;
  }
}

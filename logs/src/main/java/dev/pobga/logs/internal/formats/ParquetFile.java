package dev.pobga.logs.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.compress.utils.IOUtils;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** A Parquet file as rows of text. One page of each column is in memory at a time. */
public final class ParquetFile {
  private static final int MAX_FOOTER_BYTES = 32 << 20;
  private static final int MAX_DEPTH = 64;
  private static final int TAIL_BYTES = 8;

  private final String name;
  private final SeekableByteChannel file;
  private final long packedBytes;
  private final List<RowGroup> groups;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final List<String> lists = new ArrayList<>();
  private int leaves;

  /** Reads the footer. The caller closes the channel. */
  public ParquetFile(String name, SeekableByteChannel file, long packedBytes) {
    this.name = name;
    this.file = file;
    this.packedBytes = packedBytes;
    try {
      FileMetaData footer = footer();
      groups = footer.getRow_groups();
      Iterator<SchemaElement> schema = footer.getSchema().iterator();
      addFields(schema, schema.next().getNum_children(), "", 0, 0, false);
      UnpackLimit limit = new UnpackLimit(name, packedBytes);
      // A run of equal values takes almost no room, so each row counts as a byte at least.
      groups.forEach(group -> limit.add(Math.max(group.getTotal_byte_size(), group.getNum_rows())));
    } catch (IOException | RuntimeException e) {
      throw failure(e);
    }
    if (columns.isEmpty()) {
      throw LogErrors.in(
          name, "it has no columns but lists and maps. Export it with one row for each element.");
    }
  }

  private FileMetaData footer() throws IOException {
    ByteBuffer tail = ByteBuffer.allocate(TAIL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    IOUtils.readFully(file.position(Math.max(0, file.size() - TAIL_BYTES)), tail);
    String magic = new String(tail.array(), Integer.BYTES, Integer.BYTES, ISO_8859_1);
    int length = tail.getInt(0);
    if (magic.equals("PARE")) {
      throw encrypted();
    }
    if (!magic.equals("PAR1") || length <= 0 || length > file.size() - TAIL_BYTES) {
      throw new IOException("There is no footer.");
    }
    if (length > MAX_FOOTER_BYTES) {
      throw LogErrors.in(
          name,
          "its footer is larger than %d MiB. Write it with fewer columns or larger row groups."
              .formatted(MAX_FOOTER_BYTES >> 20));
    }
    file.position(file.size() - TAIL_BYTES - length);
    FileMetaData footer =
        Util.readFileMetaData(
            new BufferedInputStream(Channels.newInputStream(file)), MAX_FOOTER_BYTES);
    if (footer.isSetEncryption_algorithm()) {
      throw encrypted();
    }
    return footer;
  }

  private InvalidInputException encrypted() {
    return LogErrors.in(name, "this Parquet file is encrypted. Export it without encryption.");
  }

  /** The schema is a tree, written depth first. Its leaves are the columns. */
  private void addFields(
      Iterator<SchemaElement> schema,
      int count,
      String prefix,
      int depth,
      int optionals,
      boolean inList) {
    if (depth > MAX_DEPTH) {
      throw LogErrors.in(
          name, "its fields nest more than " + MAX_DEPTH + " deep. Export a flatter table.");
    }
    for (int i = 0; i < count; i++) {
      SchemaElement field = schema.next();
      String path = prefix + field.getName();
      boolean repeated = field.getRepetition_type() == FieldRepetitionType.REPEATED;
      int level = optionals + (field.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0);
      if (repeated && !inList) {
        lists.add(prefix.isEmpty() ? path : prefix.substring(0, prefix.length() - 1));
      }
      if (field.getNum_children() > 0 || !field.isSetType()) {
        addFields(
            schema, field.getNum_children(), path + ".", depth + 1, level, inList || repeated);
        continue;
      }
      ParquetColumn column = new ParquetColumn(path, leaves++, level, field);
      if (!inList && !repeated && !column.isRowNumber()) {
        columns.add(column);
      }
    }
  }

  /** The columns' dotted paths. */
  public List<String> headings() {
    return columns.stream().map(ParquetColumn::path).toList();
  }

  /** The paths of the lists and maps, which are not read. */
  public List<String> lists() {
    return lists;
  }

  /** Hands over each row, with numbers written with this decimal mark. A null is a blank. */
  public void read(char mark, RowAction action) {
    UnpackLimit limit = new UnpackLimit(name, packedBytes);
    long number = 0;
    for (RowGroup group : groups) {
      List<ParquetCells> readers = group.getNum_rows() > 0 ? open(group, mark, limit) : List.of();
      for (long row = 0; row < group.getNum_rows(); row++) {
        if (!action.accept(++number, next(readers))) {
          return;
        }
      }
    }
  }

  private List<ParquetCells> open(RowGroup group, char mark, UnpackLimit limit) {
    try {
      ParquetPages.Memory memory = new ParquetPages.Memory(name, limit);
      List<ParquetCells> readers = new ArrayList<>();
      for (ParquetColumn column : columns) {
        ParquetPages pages =
            new ParquetPages(
                name, file, group.getColumns().get(column.leaf()).getMeta_data(), memory);
        if (pages.getTotalValueCount() != group.getNum_rows()) {
          throw new IOException("A column's length is not its row group's.");
        }
        readers.add(new ParquetCells(column, pages, mark));
      }
      return readers;
    } catch (IOException | RuntimeException e) {
      throw failure(e);
    }
  }

  private String[] next(List<ParquetCells> readers) {
    try {
      String[] cells = new String[readers.size()];
      for (int i = 0; i < cells.length; i++) {
        cells[i] = readers.get(i).next();
      }
      return cells;
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  /** Parquet's decoders report damage with exceptions of many kinds. */
  private InvalidInputException failure(Exception e) {
    return e instanceof InvalidInputException known
        ? known
        : new InvalidInputException(
            Text.printable(name)
                + ": this Parquet file is damaged or cut short. Copy or export it again.",
            e);
  }
}

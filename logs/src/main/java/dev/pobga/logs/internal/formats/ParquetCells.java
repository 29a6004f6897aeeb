package dev.pobga.logs.internal.formats;

import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** The cells of one column in one row group, as Parquet's own reader decodes them. */
final class ParquetCells {
  private final ColumnReader reader;
  private final CellText text;
  private final int level;

  ParquetCells(ParquetColumn column, ParquetPages pages, char mark) {
    level = column.level();
    text = new CellText(column, mark);
    reader = new ColumnReaderImpl(column.descriptor(), pages, text, null);
  }

  String next() {
    boolean present = reader.getCurrentDefinitionLevel() == level;
    if (present) {
      reader.writeCurrentValueToConverter();
    }
    reader.consume();
    return present ? text.cell : "";
  }

  /** Times and names often repeat on the next row, so the last one's text is used again. */
  private static final class CellText extends PrimitiveConverter {
    private final LongFunction<String> integers;
    private final Function<Binary, String> bytes;
    private final char mark;
    private String cell = "";
    private long lastInteger;
    private @Nullable Binary lastBytes;

    CellText(ParquetColumn column, char mark) {
      this.mark = mark;
      integers = column.integers(mark);
      bytes = column.bytes(mark);
    }

    @Override
    public void addInt(int value) {
      addLong(value);
    }

    @Override
    public void addLong(long value) {
      if (cell.isEmpty() || value != lastInteger) {
        cell = integers.apply(value);
        lastInteger = value;
      }
    }

    @Override
    public void addBinary(Binary value) {
      if (lastBytes == null || !value.equals(lastBytes)) {
        cell = bytes.apply(value);
        lastBytes = value.copy();
      }
    }

    @Override
    public void addDouble(double value) {
      cell = NumberText.of(value, mark);
    }

    @Override
    public void addFloat(float value) {
      cell = NumberText.ofFloat(value, mark);
    }

    @Override
    public void addBoolean(boolean value) {
      cell = Boolean.toString(value);
    }
  }
}

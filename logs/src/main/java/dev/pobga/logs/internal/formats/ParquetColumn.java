package dev.pobga.logs.internal.formats;

import static java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME;
import static java.time.format.DateTimeFormatter.ISO_LOCAL_TIME;

import dev.pobga.logs.internal.parse.Cells;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/**
 * A column of a Parquet file, and what its stored values mean. Newer files say so with a logical
 * type, and older ones with a converted type.
 *
 * @param leaf its position among all the file's columns
 * @param level the definition level of a value that is not null
 */
record ParquetColumn(String path, int leaf, int level, SchemaElement field) {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MAX_DECIMAL_BYTES = 64;
  private static final int MAX_SCALE = 160;

  ColumnDescriptor descriptor() {
    PrimitiveTypeName type =
        field.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(field.getType().name());
    return new ColumnDescriptor(
        new String[] {path},
        new PrimitiveType(Repetition.OPTIONAL, type, field.getType_length(), path),
        0,
        level);
  }

  /** Whether this is the unnamed index that pandas stores with a table that was filtered. */
  boolean isRowNumber() {
    return path.equals("__index_level_0__")
        && field.getType() == Type.INT64
        && !logical().isSetTIMESTAMP();
  }

  /** How a value that is stored as an integer is written. */
  LongFunction<String> integers(char mark) {
    LogicalType logical = logical();
    if (isDecimal()) {
      int scale = scale();
      return value -> NumberText.of(BigDecimal.valueOf(value, scale), mark);
    }
    if (logical.isSetDATE() || is(ConvertedType.DATE)) {
      return value -> LocalDate.ofEpochDay(value).toString();
    }
    if (logical.isSetTIMESTAMP()) {
      ChronoUnit unit = unitOf(logical.getTIMESTAMP().getUnit());
      boolean utc = logical.getTIMESTAMP().isIsAdjustedToUTC();
      return value -> timestamp(Instant.EPOCH.plus(value, unit), utc);
    }
    if (is(ConvertedType.TIMESTAMP_MILLIS) || is(ConvertedType.TIMESTAMP_MICROS)) {
      ChronoUnit unit = is(ConvertedType.TIMESTAMP_MILLIS) ? ChronoUnit.MILLIS : ChronoUnit.MICROS;
      return value -> timestamp(Instant.EPOCH.plus(value, unit), true);
    }
    if (logical.isSetTIME() || is(ConvertedType.TIME_MILLIS) || is(ConvertedType.TIME_MICROS)) {
      ChronoUnit unit =
          logical.isSetTIME()
              ? unitOf(logical.getTIME().getUnit())
              : is(ConvertedType.TIME_MILLIS) ? ChronoUnit.MILLIS : ChronoUnit.MICROS;
      return value -> ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(value, unit));
    }
    if (is(ConvertedType.UINT_32)
        || is(ConvertedType.UINT_64)
        || (logical.isSetINTEGER() && !logical.getINTEGER().isIsSigned())) {
      long mask = field.getType() == Type.INT32 ? 0xffff_ffffL : -1L;
      return value -> Long.toUnsignedString(value & mask);
    }
    return Long::toString;
  }

  /** How a value that is stored as bytes is written. */
  Function<Binary, String> bytes(char mark) {
    if (field.getType() == Type.INT96) {
      return value -> {
        ByteBuffer bytes = value.toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
        long days = (long) bytes.getInt(Long.BYTES) - JULIAN_DAY_OF_1970;
        return timestamp(
            Instant.EPOCH.plus(days, ChronoUnit.DAYS).plusNanos(bytes.getLong(0)), true);
      };
    }
    if (isDecimal()) {
      int scale = scale();
      return value -> {
        if (value.length() > MAX_DECIMAL_BYTES) {
          throw new ArithmeticException("A decimal has too many digits.");
        }
        return NumberText.of(new BigDecimal(new BigInteger(value.getBytes()), scale), mark);
      };
    }
    if (logical().isSetUUID()) {
      return value -> {
        ByteBuffer bytes = value.toByteBuffer().slice();
        return new UUID(bytes.getLong(0), bytes.getLong(Long.BYTES)).toString();
      };
    }
    if (logical().isSetFLOAT16()) {
      return value -> NumberText.ofFloat(halfFloat(value.get2BytesLittleEndian()), mark);
    }
    return field.getType() == Type.FIXED_LEN_BYTE_ARRAY
        ? value -> "0x" + HexFormat.of().formatHex(value.getBytes())
        : value -> Cells.trimmed(value.toStringUsingUTF8());
  }

  /** A number of 16 bits: a sign, five bits of exponent and ten of fraction. */
  private static float halfFloat(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    float size =
        exponent == 0x1f
            ? Float.NaN
            : Math.scalb(exponent == 0 ? 2f * fraction : 1024f + fraction, exponent - 25);
    return bits < 0 ? -size : size;
  }

  private LogicalType logical() {
    return field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
  }

  private boolean is(ConvertedType type) {
    return field.getConverted_type() == type;
  }

  private boolean isDecimal() {
    return logical().isSetDECIMAL() || is(ConvertedType.DECIMAL);
  }

  private int scale() {
    int scale = logical().isSetDECIMAL() ? logical().getDECIMAL().getScale() : field.getScale();
    if (scale < 0 || scale > MAX_SCALE) {
      throw new ArithmeticException("A decimal has too many places.");
    }
    return scale;
  }

  private static ChronoUnit unitOf(TimeUnit unit) {
    return unit.isSetMILLIS()
        ? ChronoUnit.MILLIS
        : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }

  private static String timestamp(Instant time, boolean utc) {
    String text = ISO_LOCAL_DATE_TIME.format(LocalDateTime.ofInstant(time, ZoneOffset.UTC));
    return utc ? text + "Z" : text;
  }
}

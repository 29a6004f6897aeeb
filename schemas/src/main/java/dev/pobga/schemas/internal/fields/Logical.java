package dev.pobga.schemas.internal.fields;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/**
 * What a number or some bytes stand for, by Avro's, Kafka Connect's or Debezium's name for it.
 *
 * @param unit a time's unit in nanoseconds, or a decimal's scale
 */
record Logical(Meaning meaning, long unit) {
  enum Meaning {
    DECIMAL,
    /** A decimal that comes with its own scale. */
    SCALED,
    DATE,
    INSTANT,
    /** A date and time with no zone, which is then read in the spec's. */
    LOCAL,
    TIME_OF_DAY
  }

  static final String SCALED_NAME = "io.debezium.data.VariableScaleDecimal";

  private static final int MAX_SCALE = 400;
  private static final int MAX_DECIMAL_BYTES = 200;
  private static final long MILLIS = 1_000_000;
  private static final long MICROS = 1_000;
  private static final long SECOND = 1_000_000_000;

  /** The type of this name, or null if its values are to be taken as they are. */
  static @Nullable Logical named(@Nullable Object name, @Nullable Object scale) {
    return switch (String.valueOf(name)) {
      case "decimal", "org.apache.kafka.connect.data.Decimal" ->
          new Logical(Meaning.DECIMAL, scaleOf(scale));
      case SCALED_NAME -> new Logical(Meaning.SCALED, 0);
      case "date", "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
          new Logical(Meaning.DATE, 0);
      case "timestamp-millis", "org.apache.kafka.connect.data.Timestamp" ->
          new Logical(Meaning.INSTANT, MILLIS);
      case "timestamp-micros" -> new Logical(Meaning.INSTANT, MICROS);
      case "timestamp-nanos" -> new Logical(Meaning.INSTANT, 1);
      case "local-timestamp-millis", "io.debezium.time.Timestamp" ->
          new Logical(Meaning.LOCAL, MILLIS);
      case "local-timestamp-micros", "io.debezium.time.MicroTimestamp" ->
          new Logical(Meaning.LOCAL, MICROS);
      case "local-timestamp-nanos", "io.debezium.time.NanoTimestamp" ->
          new Logical(Meaning.LOCAL, 1);
      case "time-millis", "org.apache.kafka.connect.data.Time", "io.debezium.time.Time" ->
          new Logical(Meaning.TIME_OF_DAY, MILLIS);
      case "time-micros", "io.debezium.time.MicroTime" -> new Logical(Meaning.TIME_OF_DAY, MICROS);
      case "io.debezium.time.NanoTime" -> new Logical(Meaning.TIME_OF_DAY, 1);
      default -> null;
    };
  }

  private static int scaleOf(@Nullable Object scale) {
    String text = scale == null ? "0" : scale.toString();
    if (!text.matches("-?\\d{1,3}") || Math.abs(Integer.parseInt(text)) > MAX_SCALE) {
      throw new InvalidInputException(
          "a decimal's scale is " + Text.quote(text) + ", which is out of range.");
    }
    return Integer.parseInt(text);
  }

  /**
   * The text of a whole number of this type. One that is out of the type's range stays a number.
   */
  String text(long number) {
    try {
      return switch (meaning) {
        case DATE -> LocalDate.ofEpochDay(number).toString();
        case INSTANT -> instant(number).toString();
        case LOCAL ->
            DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(instant(number).atOffset(ZoneOffset.UTC));
        case TIME_OF_DAY ->
            DateTimeFormatter.ISO_LOCAL_TIME.format(
                LocalTime.ofNanoOfDay(Math.multiplyExact(number, unit)));
        case DECIMAL, SCALED -> Long.toString(number);
      };
    } catch (DateTimeException | ArithmeticException e) {
      return Long.toString(number);
    }
  }

  private Instant instant(long number) {
    long perSecond = SECOND / unit;
    return Instant.ofEpochSecond(
        Math.floorDiv(number, perSecond), Math.floorMod(number, perSecond) * unit);
  }

  /** A decimal from its unscaled digits, which are in two's complement. */
  static String decimal(byte[] unscaled, @Nullable Object scale) {
    if (unscaled.length == 0 || unscaled.length > MAX_DECIMAL_BYTES) {
      throw new InvalidInputException(
          "a decimal has %,d bytes, and must have 1 to %d."
              .formatted(unscaled.length, MAX_DECIMAL_BYTES));
    }
    return new BigDecimal(new BigInteger(unscaled), scaleOf(scale))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** A number in plain digits with no needless zeros. What is no finite number stays as it is. */
  static String plain(String number) {
    if (!number.endsWith("0") && number.indexOf('e') < 0 && number.indexOf('E') < 0) {
      return number;
    }
    try {
      BigDecimal exact = new BigDecimal(number);
      return Math.abs((long) exact.scale()) > MAX_SCALE
          ? number
          : exact.stripTrailingZeros().toPlainString();
    } catch (NumberFormatException e) {
      return number;
    }
  }
}

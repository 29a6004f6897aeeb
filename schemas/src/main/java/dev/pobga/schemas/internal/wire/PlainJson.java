package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.EventFields;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual JSON event straight from its bytes into arrays, as a general parser took most of
 * a stream thread's time. It gives up on anything odd, which {@link JsonEvents} then reads or
 * explains.
 */
final class PlainJson {
  /** So many digits always fit in a long. */
  private static final int WHOLE_DIGITS = 18;

  /** So many digits always fit in a double, as does each of these powers of ten. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final int MAX_NUMBER_BYTES = 100;
  private static final int END = 0;

  private final byte[] bytes;
  private final JsonStrings strings = JsonStrings.ofThread();
  private int at;

  /** The digits of the number that is being read. */
  private long digits;

  private PlainJson(byte[] bytes) {
    this.bytes = bytes;
  }

  static @Nullable Event read(byte[] bytes) {
    return new PlainJson(bytes).event();
  }

  private @Nullable Event event() {
    if (!takes('{')) {
      return null;
    }
    @Nullable Object[] given = new Object[EventFields.NAMES.size()];
    do {
      String name = name();
      int field = name == null ? -1 : EventFields.NAMES.indexOf(name);
      Object value = name == null || field < 0 || given[field] != null ? null : value(name);
      if (value == null) {
        return null;
      }
      given[field] = value;
    } while (takes(','));
    if (!takes('}')) {
      return null;
    }
    skipSpace();
    return at < bytes.length
        ? null
        : new Event(
            (Amounts) given[0],
            (Double) given[1],
            (Amounts) given[2],
            (String) given[3],
            (Long) given[4],
            (Long) given[5],
            (Long) given[6],
            (Amounts) given[7],
            (Long) given[8],
            (Long) given[9]);
  }

  private @Nullable Object value(String field) {
    return switch (field) {
      case "values", "spent", "planned" -> amounts();
      case "total" -> total();
      case "id" -> text();
      default -> whole();
    };
  }

  private @Nullable Amounts amounts() {
    boolean named = takes('{');
    if (!named && !takes('[')) {
      return null;
    }
    double[] values = new double[32];
    String[] names = new String[named ? values.length : 0];
    int count = 0;
    do {
      if (count == values.length) {
        values = Arrays.copyOf(values, 2 * count);
        names = Arrays.copyOf(names, 2 * names.length);
      }
      if (named) {
        String name = name();
        if (name == null) {
          return null;
        }
        names[count] = name;
      }
      double value = number();
      if (Double.isNaN(value) || count == Limits.MAX_ITEMS) {
        return null;
      }
      values[count++] = value;
    } while (takes(','));
    if (count < values.length) {
      values = Arrays.copyOf(values, count);
      names = named ? Arrays.copyOf(names, count) : names;
    }
    return takes(named ? '}' : ']') ? new Amounts(named ? names : null, values) : null;
  }

  /** A field's name, with its colon. */
  private @Nullable String name() {
    skipSpace();
    String name = strings.name(bytes, at);
    at += strings.length();
    return takes(':') ? name : null;
  }

  private @Nullable String text() {
    skipSpace();
    String text = strings.text(bytes, at);
    at += strings.length();
    return text;
  }

  private @Nullable Double total() {
    double total = number();
    return Double.isNaN(total) ? null : total;
  }

  /** The caller finds any fraction or exponent where it expects the next field. */
  private @Nullable Long whole() {
    boolean negative = takes('-');
    int count = wholePart();
    if (count == 0 || count > WHOLE_DIGITS) {
      return null;
    }
    return negative ? -digits : digits;
  }

  /** The double nearest to a number, or NaN to give up. */
  private double number() {
    boolean negative = takes('-');
    int start = at;
    int count = wholePart();
    if (count == 0) {
      return Double.NaN;
    }
    int places = 0;
    if (peek() == '.') {
      at++;
      places = moreDigits();
      if (places == 0) {
        return Double.NaN;
      }
    }
    boolean hasExponent = peek() == 'e' || peek() == 'E';
    if (!hasExponent && places == 0) {
      // A whole number has no negative zero.
      return count > WHOLE_DIGITS ? Double.NaN : (double) (negative ? -digits : digits);
    }
    // A division of two exact numbers is rounded once, and so correctly.
    double size =
        !hasExponent && count + places <= EXACT_DIGITS
            ? (double) digits / POWERS_OF_TEN[places]
            : anyNumber(start, hasExponent);
    return negative ? -size : size;
  }

  private double anyNumber(int start, boolean hasExponent) {
    if (hasExponent) {
      at++;
      at += peek() == '+' || peek() == '-' ? 1 : 0;
      if (moreDigits() == 0) {
        return Double.NaN;
      }
    }
    return at - start > MAX_NUMBER_BYTES
        ? Double.NaN
        : NumberInput.parseDouble(new String(bytes, start, at - start, ISO_8859_1), true);
  }

  /** Reads a number's first digits, and counts them; 0 if they have a zero before them. */
  private int wholePart() {
    digits = 0;
    int count = moreDigits();
    return count > 1 && bytes[at - count] == '0' ? 0 : count;
  }

  private int moreDigits() {
    int end = at;
    long all = digits;
    while (end < bytes.length && bytes[end] >= '0' && bytes[end] <= '9') {
      all = 10 * all + (bytes[end++] - '0');
    }
    int count = end - at;
    at = end;
    digits = all;
    return count;
  }

  /** Passes over any space, and then over this mark if it comes next. */
  private boolean takes(char mark) {
    if (peek() <= ' ') {
      skipSpace();
    }
    if (peek() != mark) {
      return false;
    }
    at++;
    return true;
  }

  private void skipSpace() {
    for (int next = peek(); next == ' ' || next == '\n' || next == '\r' || next == '\t'; ) {
      at++;
      next = peek();
    }
  }

  private int peek() {
    return at < bytes.length ? bytes[at] : END;
  }
}

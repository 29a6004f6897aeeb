package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.EventFields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Feedback.avsc and Feedback.v2.avsc, field by field. Every event passes through here, so numbers
 * go straight into arrays, and each claimed length is checked before anything is allocated for it.
 */
final class AvroEvents {
  static final AvroSchema.Version FIRST = AvroSchema.FEEDBACK.version(1);
  private static final AvroSchema.Version SECOND = AvroSchema.FEEDBACK.version(2);

  private static final int NULL = 0;
  private static final int ARRAY = 1;
  private static final int MAP = 2;
  private static final double[] NO_VALUES = {};
  private static final String[] NO_NAMES = {};
  private static final VarHandle DOUBLES =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] bytes;
  private int at;

  private AvroEvents(byte[] bytes, int start) {
    this.bytes = bytes;
    at = start;
  }

  /** An event that has no later field keeps the first version, which every service reads. */
  static AvroSchema.Version version(Event event) {
    return event.planned() == null && event.reported() == null && event.keepIds() == null
        ? FIRST
        : SECOND;
  }

  static Event decode(byte[] bytes) {
    return decode(bytes, AvroSchema.HEADER_BYTES, AvroSchema.FEEDBACK.writerOf(bytes));
  }

  static Event decode(byte[] bytes, int start, AvroSchema.Version writer) {
    boolean second = writer.fingerprint() == SECOND.fingerprint();
    AvroEvents in = new AvroEvents(bytes, start);
    Event event =
        new Event(
            in.amounts("values"),
            in.present() ? in.number() : null,
            in.amounts("spent"),
            in.present() ? in.text() : null,
            in.optional(),
            in.optional(),
            in.optional(),
            second ? in.amounts("planned") : null,
            second ? in.optional() : null,
            second ? in.optional() : null);
    check(in.at == bytes.length);
    return event;
  }

  private @Nullable Amounts amounts(String field) {
    long branch = branch(MAP);
    if (branch == NULL) {
      return null;
    }
    double[] values = NO_VALUES;
    String[] names = branch == MAP ? NO_NAMES : null;
    for (long count = whole(); count != 0; count = whole()) {
      int start = values.length;
      if (count > Limits.MAX_ITEMS - start || count < start - Limits.MAX_ITEMS) {
        throw EventFields.tooManyEntries(field);
      }
      if (count < 0) {
        // A negative count is followed by the block's size in bytes.
        whole();
      }
      check(Math.abs(count) * Double.BYTES <= bytes.length - at);
      values = Arrays.copyOf(values, start + (int) Math.abs(count));
      if (names == null) {
        readArray(values, start);
      } else {
        names = Arrays.copyOf(names, values.length);
        readMap(names, values, start);
      }
    }
    return new Amounts(names, values);
  }

  private void readArray(double[] values, int start) {
    int from = skip((long) Double.BYTES * (values.length - start));
    for (int k = start; k < values.length; k++) {
      values[k] = (double) DOUBLES.get(bytes, from + Double.BYTES * (k - start));
    }
  }

  private void readMap(String[] names, double[] values, int start) {
    NameCache known = NameCache.ofThread();
    for (int k = start; k < values.length; k++) {
      int from = skip(whole());
      names[k] = known.read(bytes, from, at);
      values[k] = number();
    }
  }

  private double number() {
    return (double) DOUBLES.get(bytes, skip(Double.BYTES));
  }

  private String text() {
    int from = skip(whole());
    return new String(bytes, from, at - from, UTF_8);
  }

  private long whole() {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      check(shift < Long.SIZE);
      byte next = bytes[skip(1)];
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
  }

  private @Nullable Long optional() {
    return present() ? whole() : null;
  }

  private boolean present() {
    return branch(1) != NULL;
  }

  private long branch(int last) {
    long branch = whole();
    check(branch >= 0 && branch <= last);
    return branch;
  }

  /** Passes over some bytes, and returns where they start. */
  private int skip(long length) {
    check(length >= 0 && length <= bytes.length - at);
    int from = at;
    at += (int) length;
    return from;
  }

  private static void check(boolean valid) {
    if (!valid) {
      throw new InvalidInputException("the Avro event is cut short or damaged.");
    }
  }

  static byte[] encode(Event event) {
    AvroSchema.Version version = version(event);
    AvroOut out = new AvroOut(version, 512);
    write(event.values(), out);
    out.whole(event.total() == null ? NULL : 1);
    if (event.total() != null) {
      out.number(event.total());
    }
    write(event.spent(), out);
    out.whole(event.id() == null ? NULL : 1);
    if (event.id() != null) {
      out.text(event.id());
    }
    write(event.block(), out);
    write(event.time(), out);
    write(event.revision(), out);
    if (version.fingerprint() == SECOND.fingerprint()) {
      write(event.planned(), out);
      write(event.reported(), out);
      write(event.keepIds(), out);
    }
    return out.finish();
  }

  private static void write(@Nullable Long whole, AvroOut out) {
    out.whole(whole == null ? NULL : 1);
    if (whole != null) {
      out.whole(whole);
    }
  }

  private static void write(@Nullable Amounts amounts, AvroOut out) {
    if (amounts == null) {
      out.whole(NULL);
      return;
    }
    String[] names = amounts.names();
    double[] values = amounts.values();
    out.whole(names == null ? ARRAY : MAP).whole(values.length);
    for (int k = 0; k < values.length; k++) {
      if (names != null) {
        out.text(names[k]);
      }
      out.number(values[k]);
    }
    out.end(values.length);
  }
}

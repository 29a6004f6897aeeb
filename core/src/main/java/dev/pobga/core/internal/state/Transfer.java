package dev.pobga.core.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Moves fields to or from bytes. A class lists its fields once, as in {@code count =
 * io.whole(count)}, and that one method both saves and loads, so the two cannot drift apart.
 *
 * <p>Loading under another list of items is how a changed spec keeps what was learnt: {@link
 * #byItem} follows each item to its new place, and leaves a new item's defaults alone.
 *
 * <p>The same method is the reader of every past version. A field that version 2 adds is listed as
 * {@code if (io.version() >= 2) extra = io.whole(extra)}, and keeps its default in older bytes.
 */
public interface Transfer {
  /** The version that is being loaded, or the newest when saving. */
  int version();

  long whole(long value);

  double number(double value);

  byte @Nullable [] bytes(byte @Nullable [] value);

  /** An array whose length is the same whenever it is loaded. */
  void numbers(double[] values);

  /** An array with the same count of numbers for each item, item after item. */
  void byItem(double[] values);

  /** A square matrix, row after row, with {@code width} rows and columns for each item. */
  void byItemPair(double[] matrix, int width);

  /** Fields that are loaded only into a section of the same tag, and otherwise skipped. */
  void section(String tag, Consumer<Transfer> fields);

  /**
   * Whether the fields that follow are there. It lets a page or section end with fields that are
   * seldom needed, and otherwise keep the bytes that it had before they were added. Call it for at
   * most one such ending in each, as nothing is stored for it.
   *
   * @param needed when saving, whether to write them
   */
  boolean continues(boolean needed);

  /** A section for a part that a spec may lack, in which case its tag is null. */
  default void optional(@Nullable String tag, Consumer<Transfer> fields) {
    section(tag == null ? "" : tag, tag == null ? nothing -> {} : fields);
  }

  /** Stands in the place of a section that only other specs have. */
  default void skipSection() {
    section("", nothing -> {});
  }

  default String text(String value) {
    return new String(requireNonNull(bytes(value.getBytes(UTF_8))), UTF_8);
  }

  default int count(int value) {
    long count = whole(value);
    if (count != (int) count) {
      throw new DamagedState(null);
    }
    return (int) count;
  }

  /**
   * How many things follow, each of at least so many bytes. Loading refuses more than the page can
   * hold, so the result is safe to allocate for.
   */
  default int length(int value, long bytesEach) {
    return count(value);
  }

  /** An array of any length. Use the result: loading another length gives a new array. */
  default double[] vector(double[] values) {
    int length = length(values.length, Double.BYTES);
    double[] vector = length == values.length ? values : new double[length];
    numbers(vector);
    return vector;
  }

  /** Any number of arrays that each have one number an item. Use the result. */
  default double[][] rowsByItem(double[][] rows, int items) {
    int count = length(rows.length, Double.BYTES);
    double[][] all = count == rows.length ? rows : new double[count][items];
    for (double[] row : all) {
      byItem(row);
    }
    return all;
  }

  /** A list of any length. Use the result. */
  default List<String> texts(List<String> values) {
    List<String> all = new ArrayList<>();
    for (int k = 0, count = count(values.size()); k < count; k++) {
      all.add(text(k < values.size() ? values.get(k) : ""));
    }
    return all;
  }

  /** A collection that is empty when it is loaded into. */
  default void wholes(Collection<Long> values) {
    int count = count(values.size());
    if (count == values.size()) {
      for (long value : values) {
        whole(value);
      }
    } else {
      for (int k = 0; k < count; k++) {
        values.add(whole(0));
      }
    }
  }

  default boolean flag(boolean value) {
    return whole(value ? 1 : 0) != 0;
  }

  /** The fields as bytes, led by the format's version. */
  static byte[] save(Consumer<Transfer> fields) {
    Saver saver = new Saver(Saver.FORMAT);
    fields.accept(saver);
    return saver.finish();
  }

  /** Loads fields that were saved under the same items. */
  static Transfer loader(byte[] bytes) {
    return new Loader(bytes, Saver.FORMAT, null, 0);
  }

  /** Loads fields that were saved under {@code before} into arrays that follow {@code after}. */
  static Transfer loader(byte[] bytes, Items before, Items after) {
    return new Loader(bytes, Saver.FORMAT, after.positionsIn(before), before.size());
  }
}

package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Range;
import java.util.Arrays;

/** Checks the numbers in one field of an event, and matches them to the learner's present items. */
final class AmountsReader {
  /** Larger numbers are taken as this, so that no later sum or product can overflow. */
  static final double HUGE = 1e180;

  private final Items items;
  private final PastItems pastItems;

  // The entries of the last map or odd array, in the order of their items. These grow as needed.
  private long[] order = {};
  private int[] positions = {};
  private double[] sorted = {};

  AmountsReader(Items items, PastItems pastItems) {
    this.items = items;
    this.pastItems = pastItems;
  }

  /**
   * Reads the event's values into the sample. An item that the sender could not have known of is
   * unreported.
   *
   * @param absentIsZero whether an item that a map leaves out had 0, or else is unreported too
   */
  void readValues(Event event, Amounts given, Range range, boolean absentIsZero, Sample sample) {
    Items known = itemsOf("values", given, event);
    double[] values = given.values();
    String[] names = given.names();
    boolean inOrder = names == null ? values.length == known.size() : known.are(names);
    if (known.equals(items) && inOrder && range.holdsAll(values, HUGE)) {
      sample.borrow(Items.EVERY_POSITION, values, values.length);
      return;
    }
    sort("values", given, known, range);
    if (known.equals(items) && absentIsZero) {
      sample.borrow(positions, sorted, values.length);
      return;
    }
    double[] out = sample.fill(Double.NaN);
    for (int k = 0; absentIsZero && k < known.size(); k++) {
      set(out, known, k, 0);
    }
    write(known, values.length, out);
  }

  /**
   * Overwrites the entries of the items that the event's {@code spent} or {@code planned} gives.
   */
  void readAmounts(String field, Event event, Amounts given, double[] out) {
    Items known = itemsOf(field, given, event);
    sort(field, given, known, Range.FROM_ZERO);
    write(known, given.values().length, out);
  }

  /** Sets the entry of the item at a position among past items, unless it has been removed. */
  void set(double[] out, Items past, int position, double value) {
    int index = past.equals(items) ? position : items.indexOf(past.name(position));
    if (index >= 0) {
      out[index] = value;
    }
  }

  private void write(Items known, int count, double[] out) {
    for (int k = 0; k < count; k++) {
      set(out, known, positions[k], sorted[k]);
    }
  }

  private void sort(String field, Amounts given, Items known, Range range) {
    String[] names = given.names();
    double[] values = given.values();
    if (names == null && values.length != known.size()) {
      throw new InvalidInputException(
          "'%s' has %d numbers, but there are %d items. Give one for each, or a map by name."
              .formatted(field, values.length, known.size()));
    }
    if (order.length < values.length) {
      order = new long[values.length];
      positions = new int[values.length];
      sorted = new double[values.length];
    }
    for (int k = 0; k < values.length; k++) {
      int position = names == null ? k : positionOf(field, names[k], known);
      if (!range.holds(values[k])) {
        throw new InvalidInputException(
            "'%s' gives %s for %s. It must be %s."
                .formatted(
                    field,
                    Text.number(values[k]),
                    Text.quote(known.name(position)),
                    range.words()));
      }
      order[k] = (long) position << Integer.SIZE | k;
    }
    Arrays.sort(order, 0, values.length);
    for (int k = 0; k < values.length; k++) {
      positions[k] = (int) (order[k] >> Integer.SIZE);
      sorted[k] = Vectors.clamp(values[(int) order[k]], -HUGE, HUGE);
      if (k > 0 && positions[k] == positions[k - 1]) {
        throw new InvalidInputException(
            "'%s' names %s twice. Give each item once."
                .formatted(field, Text.quote(known.name(positions[k]))));
      }
    }
  }

  private static int positionOf(String field, String name, Items known) {
    int position = known.indexOf(name);
    if (position < 0) {
      throw new InvalidInputException(
          "'%s' names %s, which is not an item. %s"
              .formatted(field, Text.quote(name), Text.suggest(name, known.names())));
    }
    return position;
  }

  /** The items that the sender had in mind, which may be those of an earlier revision. */
  private Items itemsOf(String field, Amounts given, Event event) {
    if (!pastItems.haveChanged()) {
      return items;
    }
    Items known = null;
    boolean dated = event.revision() != null || event.block() != null;
    if (event.revision() != null) {
      known = pastItems.ofRevision(event.revision());
    } else if (event.block() != null) {
      known = pastItems.ofBlock(event.block());
    }
    if (known == null && given.names() != null) {
      known = pastItems.ofNames(given.names());
    } else if (!dated) {
      known = pastItems.ofLength(given.values().length);
    }
    if (known == null) {
      throw new InvalidInputException(
          dated
              ? "'%s' is an array for items that changed too long ago. Send a map by name."
                  .formatted(field)
              : ("'%s' is an array, and this learner's items have changed, so its order is in"
                      + " doubt. Add the 'revision' that it follows, or send a map by name.")
                  .formatted(field));
    }
    return known;
  }
}

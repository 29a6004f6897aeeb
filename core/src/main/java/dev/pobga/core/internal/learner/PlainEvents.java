package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;

/**
 * Takes the usual event, which answers the plan in force with sound numbers for its items, straight
 * to the slopes: with no allocation, and at a cost that follows its entries. {@link EventResolver}
 * reads, or refuses, all others.
 */
final class PlainEvents {
  private final Items items;
  private final Range range;
  private final OpenBlock standing;
  private final PastItems layouts;
  private final GradientEstimator slopes;
  private final SpendVariation variation;
  private final double[] x;

  // What holds for a whole block.
  private long block;
  private boolean itemsHaveChanged;
  private double[] plan = {};

  // For maps. They grow to the largest one seen.
  private long[] order = {};
  private int[] positions = {};
  private double[] sorted = {};

  PlainEvents(
      Spec spec,
      OpenBlock standing,
      PastItems layouts,
      GradientEstimator slopes,
      SpendVariation variation,
      double[] x) {
    items = spec.items();
    range = EventResolver.rangeOf(spec);
    this.standing = standing;
    this.layouts = layouts;
    this.slopes = slopes;
    this.variation = variation;
    this.x = x;
  }

  /** False, with nothing learnt, if the event is not plain. */
  boolean learnFrom(Event event) {
    Amounts given = event.values();
    if (given == null
        || event.spent() != null
        || !answersThePlanInForce(event)
        || !range.holdsAll(given.values(), EventResolver.HUGE)) {
      return false;
    }
    String[] names = given.names();
    double[] values = given.values();
    boolean opened = block == standing.block;
    if (names == null
        && event.revision() == null
        && event.block() == null
        && (opened ? itemsHaveChanged : layouts.haveChanged())) {
      return false;
    }
    boolean whole = values.length == items.size() && (names == null || items.are(names));
    if (!whole && (names == null || !sort(names, values))) {
      return false;
    }
    if (!opened) {
      block = standing.block;
      itemsHaveChanged = layouts.haveChanged();
      plan = standing.plan();
      // Seeing a plan again, as after a restart, changes nothing.
      variation.add(plan);
    }
    standing.count(
        slopes.observe(
            whole ? Items.EVERY_POSITION : positions,
            whole ? values : sorted,
            values.length,
            plan,
            x));
    return true;
  }

  private boolean answersThePlanInForce(Event event) {
    return (event.revision() == null || event.revision() == standing.revision)
        && (event.block() != null
            ? event.block() == standing.block
            : event.time() == null || event.time() >= standing.time);
  }

  /** False if a name is not an item's, or is given twice. */
  private boolean sort(String[] names, double[] values) {
    if (order.length < names.length) {
      order = new long[names.length];
      positions = new int[names.length];
      sorted = new double[names.length];
    }
    for (int k = 0; k < names.length; k++) {
      order[k] = (long) items.indexOf(names[k]) << Integer.SIZE | k;
    }
    Arrays.sort(order, 0, names.length);
    for (int k = 0; k < names.length; k++) {
      positions[k] = (int) (order[k] >> Integer.SIZE);
      if (positions[k] <= (k == 0 ? -1 : positions[k - 1])) {
        return false;
      }
      sorted[k] = values[(int) order[k]];
    }
    return true;
  }
}

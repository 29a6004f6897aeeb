package dev.pobga.core.internal.outlook;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that outlooks say about one round, by item. NaN stands for what they do not say. */
public final class RoundOutlook {
  private double total = Double.NaN;
  private final double[] min;
  private final double[] max;

  /** In the order of the learner's feature names. The last ones may be missing. */
  private final List<double[]> features = new ArrayList<>();

  public RoundOutlook(int items) {
    min = Vectors.filled(items, Double.NaN);
    max = min.clone();
  }

  /** Checks an outlook's numbers and matches them to items. Each feature is among the names. */
  public static RoundOutlook of(Outlook given, Items items, List<String> featureNames) {
    RoundOutlook read = new RoundOutlook(items.size());
    if (given.total() != null) {
      read.total = checked("'total'", given.total(), 0);
    }
    place("'min'", given.min(), items, 0, read.min);
    place("'max'", given.max(), items, 0, read.max);
    given
        .features()
        .forEach(
            (name, values) ->
                place(
                    "feature " + Text.quote(name),
                    values,
                    items,
                    -Limits.MAX_AMOUNT,
                    read.feature(featureNames.indexOf(name))));
    return read;
  }

  private static void place(
      String field, @Nullable Amounts given, Items items, double least, double[] out) {
    if (given == null) {
      return;
    }
    String[] names = given.names();
    double[] values = given.values();
    if (names == null && values.length == 1) {
      Arrays.fill(out, checked(field, values[0], least));
      return;
    }
    if (names == null && values.length != out.length) {
      throw new InvalidInputException(
          "%s has %d numbers, but there are %d items. Give one number, or a map by name."
              .formatted(field, values.length, out.length));
    }
    for (int k = 0; k < values.length; k++) {
      int item = names == null ? k : items.indexOf(names[k]);
      if (names != null && item < 0) {
        throw new InvalidInputException(
            "%s names %s, which is not an item. %s"
                .formatted(field, Text.quote(names[k]), Text.suggest(names[k], items.names())));
      }
      if (names != null || !Double.isNaN(values[k])) {
        out[item] = checked(field, values[k], least);
      }
    }
  }

  private static double checked(String field, double value, double least) {
    if (!(value >= least && value <= Limits.MAX_AMOUNT)) {
      throw new InvalidInputException(
          "%s is %s. It must be from %s to 1e30."
              .formatted(field, Text.number(value), least == 0 ? "0" : "-1e30"));
    }
    return Math.abs(value) < Limits.MIN_AMOUNT ? 0 : value;
  }

  private double[] feature(int index) {
    while (features.size() <= index) {
      features.add(Vectors.filled(min.length, Double.NaN));
    }
    return features.get(index);
  }

  /** Takes whatever the later outlook says, field by field and item by item. */
  public RoundOutlook overwriteWith(RoundOutlook later) {
    total = Double.isNaN(later.total) ? total : later.total;
    overwrite(min, later.min);
    overwrite(max, later.max);
    for (int k = 0; k < later.features.size(); k++) {
      overwrite(feature(k), later.features.get(k));
    }
    return this;
  }

  private static void overwrite(double[] values, double[] later) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(later[i]) ? values[i] : later[i];
    }
  }

  public RoundLimits limits() {
    return new RoundLimits(total, min, max);
  }

  /** Each feature's values by item, in the order of the learner's feature names. */
  public List<double[]> features() {
    return features;
  }

  /** Whether a plan made under the other would be the same. */
  boolean isSameAs(RoundOutlook other, boolean featuresCount) {
    return limits().isSameAs(other.limits())
        && (!featuresCount || Arrays.deepEquals(features.toArray(), other.features.toArray()));
  }

  void transfer(Transfer io) {
    total = io.number(total);
    io.byItem(min);
    io.byItem(max);
    int count = io.count(features.size());
    for (int k = 0; k < count; k++) {
      io.byItem(feature(k));
    }
  }
}

package dev.pobga.core.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers for some items, as a sender gave them.
 *
 * @param names each number's item, or null for an array in the spec's order
 * @param values the numbers
 */
public record Amounts(String @Nullable [] names, double[] values) {
  public static Amounts inOrder(double[] values) {
    return new Amounts(null, values);
  }

  /** An array, or only the reported entries by name if any is NaN. */
  public static Amounts reported(Items items, double[] values) {
    if (!Double.isNaN(Vectors.sum(values))) {
      return inOrder(values);
    }
    Map<String, Double> reported = items.label(values);
    reported.values().removeIf(value -> value.isNaN());
    return byName(reported);
  }

  public static Amounts byName(Map<String, ? extends Number> map) {
    return new Amounts(
        map.keySet().toArray(String[]::new),
        map.values().stream().mapToDouble(Number::doubleValue).toArray());
  }
}

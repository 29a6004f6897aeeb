package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.set.RoundLimits;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One learner's round, as a {@link Pool} takes it.
 *
 * @param name its value of {@code log.learner}
 * @param items the items that were open and reported
 * @param values their values, from 0
 * @param features each feature's values for them, with NaN where none was given
 */
public record SiblingRound(
    String name, List<String> items, double[] values, SortedMap<String, double[]> features) {

  /**
   * Keeps what a round says of demand.
   *
   * @param values each item's value, or NaN where there is none
   * @param outlooks what was said of the round, from the weakest to the one that wins
   */
  public static SiblingRound of(String name, Items items, double[] values, List<Outlook> outlooks) {
    List<String> names =
        outlooks.stream().flatMap(each -> each.features().keySet().stream()).distinct().toList();
    RoundOutlook said = new RoundOutlook(items.size());
    outlooks.forEach(each -> said.overwriteWith(RoundOutlook.of(each, items, names)));
    RoundLimits limits = said.limits();
    int[] open =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i]) && (values[i] > 0 || !limits.closes(i)))
            .toArray();
    SortedMap<String, double[]> features = new TreeMap<>();
    for (int k = 0; k < said.features().size(); k++) {
      double[] all = said.features().get(k);
      features.put(names.get(k), Arrays.stream(open).mapToDouble(i -> all[i]).toArray());
    }
    features.values().removeIf(each -> Arrays.stream(each).allMatch(Double::isNaN));
    return new SiblingRound(
        name,
        Arrays.stream(open).mapToObj(items::name).toList(),
        Arrays.stream(open)
            .mapToDouble(i -> Vectors.clamp(values[i], 0, Limits.MAX_AMOUNT))
            .toArray(),
        features);
  }
}

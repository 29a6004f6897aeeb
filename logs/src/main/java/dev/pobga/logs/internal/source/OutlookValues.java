package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.spec.internal.LogOptions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the sources have said of one round's outlook, for one learner or for all. A later value
 * wins.
 */
final class OutlookValues {
  /** No item has an empty name, so that stands for all of them. */
  private static final String ALL = "";

  /** The values by item of each limit and feature, under its field's name and then its own. */
  private final Map<String, Map<String, Double>> values = new TreeMap<>();

  /** Whether the values came on rows of feedback, which an item that sold nothing does not have. */
  private boolean fromFeedback;

  /** Takes a row's values, and returns whether any is new. */
  boolean add(SourceRow row) {
    boolean changed = false;
    fromFeedback = !row.figures().isEmpty();
    for (SourceRow.OutlookValue each : row.outlook()) {
      Map<String, Double> byItem =
          values.computeIfAbsent(each.field() + ":" + each.name(), none -> new HashMap<>());
      if (each.item() == null) {
        changed |= byItem.keySet().retainAll(Set.of(ALL));
      }
      Double before = byItem.put(Objects.requireNonNullElse(each.item(), ALL), each.value());
      changed |= before == null || before != each.value();
    }
    return changed;
  }

  int size() {
    int size = 0;
    for (Map<String, Double> byItem : values.values()) {
      size += byItem.size();
    }
    return size;
  }

  /**
   * One learner's outlook, or null if nothing is said of its items.
   *
   * @param layers what is said, from the weakest to the one that wins
   */
  static @Nullable Outlook of(List<OutlookValues> layers, long period, List<String> items) {
    Map<String, double[]> merged = new TreeMap<>();
    for (OutlookValues layer : layers) {
      layer.values.forEach(
          (key, byItem) -> {
            double[] out =
                merged.computeIfAbsent(key, none -> Vectors.filled(items.size(), Double.NaN));
            Double forAll = layer.forAll(key, byItem);
            for (int i = 0; i < out.length; i++) {
              Double value = byItem.getOrDefault(items.get(i), forAll);
              out[i] = value == null ? out[i] : value;
            }
          });
    }
    merged.values().removeIf(each -> Arrays.stream(each).allMatch(Double::isNaN));
    if (merged.isEmpty()) {
      return null;
    }
    Double total = null;
    Amounts min = null;
    Amounts max = null;
    Map<String, Amounts> features = new TreeMap<>();
    for (Map.Entry<String, double[]> each : merged.entrySet()) {
      String[] key = each.getKey().split(":", 2);
      Amounts amounts = amounts(each.getValue(), items);
      switch (LogOptions.Field.valueOf(key[0])) {
        case TOTAL -> total = each.getValue()[0];
        case MIN -> min = amounts;
        case MAX -> max = amounts;
        case FEATURE -> features.put(key[1], amounts);
      }
    }
    return new Outlook(Long.toString(period), null, null, total, min, max, features);
  }

  /** As in a file, a feature that is the same on several items' rows is the whole round's. */
  private @Nullable Double forAll(String key, Map<String, Double> byItem) {
    boolean isShared =
        fromFeedback
            && key.startsWith(LogOptions.Field.FEATURE.name())
            && byItem.size() > 1
            && Set.copyOf(byItem.values()).size() == 1;
    return isShared ? byItem.values().iterator().next() : byItem.get(ALL);
  }

  private static Amounts amounts(double[] byItem, List<String> items) {
    if (Arrays.stream(byItem).allMatch(value -> value == byItem[0])) {
      return Amounts.inOrder(new double[] {byItem[0]});
    }
    return LearnerEvents.named(items, byItem);
  }

  void transfer(Transfer io) {
    fromFeedback = io.flag(fromFeedback);
    for (String key : io.texts(List.copyOf(values.keySet()))) {
      Map<String, Double> byItem = values.computeIfAbsent(key, none -> new HashMap<>());
      for (String item : io.texts(List.copyOf(byItem.keySet()))) {
        byItem.put(item, io.number(byItem.getOrDefault(item, 0.0)));
      }
    }
  }
}

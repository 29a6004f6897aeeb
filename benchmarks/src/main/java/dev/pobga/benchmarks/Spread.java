package dev.pobga.benchmarks;

import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Repeated measurements of one figure, shown as their median, least and most. */
final class Spread {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
  }

  /** Each measurement over the baseline's of the same repeat. */
  Spread over(Spread baseline) {
    Spread ratios = new Spread();
    for (int repeat = 0; repeat < values.size(); repeat++) {
      ratios.add(values.get(repeat) / baseline.values.get(repeat));
    }
    return ratios;
  }

  /** Measures each figure in turn, again and again, so that a slow spell falls on all alike. */
  static List<Spread> inTurns(int warmUps, int repeats, List<DoubleSupplier> figures) {
    List<Spread> spreads = Stream.generate(Spread::new).limit(figures.size()).toList();
    for (int repeat = -warmUps; repeat < repeats; repeat++) {
      for (int k = 0; k < figures.size(); k++) {
        double value = figures.get(k).getAsDouble();
        if (repeat >= 0) {
          spreads.get(k).add(value);
        }
      }
    }
    return spreads;
  }

  double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  Map<String, @Nullable Object> toJson() {
    return Json.object(
        "median",
        median(),
        "least",
        Collections.min(values),
        "most",
        Collections.max(values),
        "runs",
        values.size());
  }

  @Override
  public String toString() {
    return "%s (%s to %s)"
        .formatted(
            rounded(median()), rounded(Collections.min(values)), rounded(Collections.max(values)));
  }

  private static String rounded(double value) {
    return value < 1000
        ? Text.number(value, 3)
        : String.format(Locale.ROOT, "%,.0f", Double.parseDouble(Text.number(value, 3)));
  }
}

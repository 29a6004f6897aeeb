package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.forecast.Distribution;
import dev.pobga.core.internal.forecast.Forecast;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the forecast expects of one item in the round that a decision is for.
 *
 * @param mean the expected observation
 * @param low the observation should be below this in one round of ten
 * @param high and above this in one of ten
 * @param effects what the features that matter most multiplied the mean by, the largest first
 */
public record Expected(double mean, double low, double high, Map<String, Double> effects) {
  /** The name among the effects of what the same date did in earlier years. */
  public static final String DATE = "(date)";

  /** The name among the effects of what a template's other learners added to the forecast. */
  public static final String SIBLINGS = "(siblings)";

  /** The most effects that are named for one item. */
  public static final int MAX_EFFECTS = 3;

  private static final double NOTICEABLE = 0.01;

  /** Each item's, or none if nothing is known yet. */
  static List<Expected> of(Forecast forecast, Model model, List<String> featureNames) {
    List<Expected> all = new ArrayList<>();
    Distribution distribution = new Distribution(forecast, model instanceof Demand);
    double most = model.observed().most();
    int count = forecast.isInformed() ? forecast.mean().length : 0;
    for (int i = 0; i < count; i++) {
      double mean = Math.min(most, forecast.mean()[i]);
      all.add(
          new Expected(
              mean,
              Math.min(mean, distribution.quantile(i, 0.1)),
              Math.max(mean, Math.min(most, distribution.quantile(i, 0.9))),
              effects(forecast, i, featureNames)));
    }
    return all;
  }

  private static Map<String, Double> effects(Forecast forecast, int item, List<String> names) {
    List<Map.Entry<String, Double>> all = new ArrayList<>();
    for (int k = 0; k < forecast.featureCount(); k++) {
      all.add(Map.entry(names.get(k), forecast.featureEffect(k, item)));
    }
    all.add(Map.entry(DATE, forecast.dateEffect(item)));
    all.add(Map.entry(SIBLINGS, forecast.siblingsEffect(item)));
    return largest(all.stream());
  }

  /** The few factors that are furthest from 1, the furthest first. */
  static Map<String, Double> largest(Stream<Map.Entry<String, Double>> effects) {
    Map<String, Double> largest = new LinkedHashMap<>();
    effects
        .filter(effect -> Math.abs(effect.getValue() - 1) >= NOTICEABLE)
        .sorted(
            Comparator.comparingDouble(
                effect -> Math.min(effect.getValue(), 1 / effect.getValue())))
        .limit(MAX_EFFECTS)
        .forEach(effect -> largest.put(effect.getKey(), effect.getValue()));
    return largest;
  }
}

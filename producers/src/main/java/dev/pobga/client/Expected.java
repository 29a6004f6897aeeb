package dev.pobga.client;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a learner's forecast expects of one item in the round that a decision is for.
 *
 * @param mean the expected observation; with curves, the outcome under the plan
 * @param low the observation should be below this in one round of ten
 * @param high the observation should be above this in one round of ten
 * @param effects what up to three features multiplied the mean by, the largest effect first
 */
public record Expected(double mean, double low, double high, Map<String, Double> effects) {
  public Expected {
    effects = Collections.unmodifiableMap(new LinkedHashMap<>(effects));
  }
}

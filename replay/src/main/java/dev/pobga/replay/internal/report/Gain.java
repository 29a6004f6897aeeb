package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.Figures;
import dev.pobga.spec.internal.RivalName;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the algorithm under test earned beyond another.
 *
 * @param against the other's name
 * @param reward what the other earned
 * @param gain the difference, below zero for a loss
 * @param low the lower end of its 95% interval; NaN if there is none
 * @param high the upper end
 */
public record Gain(String against, double reward, double gain, double low, double high) {
  static final List<String> BASELINES =
      Stream.of(RivalName.START, RivalName.EVEN, RivalName.ROLLING, RivalName.SEASONAL)
          .map(RivalName::key)
          .toList();

  boolean isBaseline() {
    return BASELINES.contains(against);
  }

  boolean hasInterval() {
    return !Double.isNaN(low);
  }

  boolean spansZero() {
    return low <= 0 && high >= 0;
  }

  /** One of gain, loss, same, unclear, and untested where there is no interval. */
  public String finding() {
    if (gain == 0 && !(low < high)) {
      return "same";
    }
    return !hasInterval() ? "untested" : spansZero() ? "unclear" : gain > 0 ? "gain" : "loss";
  }

  /** An amount as a percentage of the other's reward, or as it is if the other earned nothing. */
  String relative(double amount) {
    return reward > 0 ? Figures.percent(amount / reward) : Figures.amount(amount);
  }

  String interval() {
    return Figures.signed(low, this::relative) + " to " + Figures.signed(high, this::relative);
  }

  /** What follows "earned" in a sentence. */
  String clause(String title) {
    if (gain == 0) {
      return "the same as " + title;
    }
    String doubt = spansZero() ? ", which spans zero, so it may be chance" : "";
    return "%s %s than %s%s"
        .formatted(
            relative(Math.abs(gain)),
            gain > 0 ? "more" : "LESS",
            title,
            hasInterval() ? " (95% interval " + interval() + doubt + ")" : "");
  }
}

package dev.pobga.spec.internal;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.ForecastSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code forecast}. */
final class ForecastSection {
  private ForecastSection() {}

  /**
   * Reads the section.
   *
   * @param needsCurves whether another key needs plans that are solved on curves, which without
   *     this section have no seasons
   */
  static @Nullable ForecastSettings read(
      Node root, int items, FeedbackKind feedback, Algorithm algorithm, boolean needsCurves) {
    Node forecast = root.get("forecast");
    if (!forecast.isGiven() && !needsCurves) {
      return null;
    }
    forecast.allowing("seasons", "lead", "pool", "siblings");
    if (root.get("network").isGiven()) {
      throw forecast.error(
          "a network cannot forecast: its agents share one plan, and each sees only its own demand."
              + " Remove 'forecast' or 'network'.");
    }
    if (feedback.usesProbe()) {
      throw forecast.error(
          "gradients say nothing of what a round earns, so they cannot be forecast. Remove it.");
    }
    if (algorithm.block() > 1 && !forecast.isGiven()) {
      throw root.get("algorithm")
          .get("block")
          .error(
              "objective.average_return makes a plan for each round, so a block must be one round."
                  + " Remove this, or set algorithm.every.");
    }
    if (algorithm.block() > 1) {
      throw forecast.error(
          "a forecast makes a plan for each round, so a block must be one round. Remove"
              + " algorithm.block, or set algorithm.every.");
    }
    if (items > Limits.MAX_FORECAST_ITEMS) {
      throw forecast.error(
          "at most %,d items can be forecast, not %,d. Split the learner, or remove it."
              .formatted(Limits.MAX_FORECAST_ITEMS, items));
    }
    if (feedback.isOutcomes()
        && algorithm.every() != null
        && (long) items * algorithm.lateBlocks() > Limits.MAX_REPORTED_VALUES) {
      throw root.get("algorithm")
          .get("late_blocks")
          .error(
              "times the items may be at most %,d where curves are solved, as each of those rounds is kept. Lower it to %,d."
                  .formatted(Limits.MAX_REPORTED_VALUES, Limits.MAX_REPORTED_VALUES / items));
    }
    boolean pool = forecast.get("pool").flagOr(false);
    if (pool && feedback.isOutcomes()) {
      throw forecast
          .get("pool")
          .error("only forecasts of demand are pooled, not curves of outcomes. Remove it.");
    }
    if (!pool) {
      forecast.get("siblings").refuse("only a pool uses this. Remove it, or set 'pool: true'.");
    }
    Node lead = forecast.get("lead");
    return new ForecastSettings(
        forecast.isGiven() ? seasons(forecast.get("seasons")) : List.of(),
        lead.isGiven() ? (int) lead.whole(0, Limits.MAX_LEAD) : 0,
        pool,
        SiblingsSection.read(forecast.get("siblings")),
        root.get("algorithm").get("start").isGiven());
  }

  private static @Nullable List<Integer> seasons(Node node) {
    if (!node.isList() && node.decimal() == null) {
      return node.choice("auto", "none").equals("auto") ? null : List.of();
    }
    List<Integer> lengths =
        (node.isList() ? node.list() : List.of(node))
            .stream()
                .map(length -> (int) length.whole(2, Limits.MAX_SEASON_ROUNDS))
                .sorted()
                .distinct()
                .toList();
    if (lengths.size() > Limits.MAX_SEASONS) {
      throw node.error("there may be at most " + Limits.MAX_SEASONS + " seasons. Remove some.");
    }
    return lengths;
  }
}

package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** Gives a dated log of demand, or of spend and outcomes, its calendar and a forecast. */
final class ForecastGuess {
  private static final Map<String, String> SEASONS =
      Map.of(
          "hour", "the hours of the day and of the week",
          "day", "the days of the week",
          "week", "the time of year",
          "month", "the months of the year");

  private ForecastGuess() {}

  /** Takes the forecast back if the log turns out to have too many items for one. */
  static void limit(SpecDraft draft, int items) {
    if (draft.has("forecast") && items > Limits.MAX_FORECAST_ITEMS) {
      List.of("forecast", "algorithm.every", "algorithm.timezone").forEach(draft::remove);
      draft.note(
          "There is no forecast, as it takes at most %,d items."
              .formatted(Limits.MAX_FORECAST_ITEMS));
    }
  }

  /** Sets the keys where the spec allows a forecast. */
  static void choose(SpecDraft draft, TimeSpacing spacing) {
    Object given = draft.get("log.period");
    String period = given == null ? spacing.period() : given.toString();
    Object block = draft.get("algorithm.block");
    boolean outcomes = draft.has("feedback");
    if (period == null || !(outcomes || "demand".equals(draft.get("reward.model")))) {
      return;
    }
    if (block != null && !block.equals(1)) {
      draft.note(
          "There is no forecast, as it needs a new plan for every round: leave out --block.");
      return;
    }
    draft.remove("algorithm.block");
    draft.guess(
        "algorithm.every", period, "Rounds are %ss, and each has a plan.".formatted(period));
    ZoneOffset offset = spacing.offset();
    if (offset != null && !offset.equals(ZoneOffset.UTC)) {
      draft.guess(
          "algorithm.timezone",
          offset.getId(),
          "The times have this offset. Put your zone here, such as Europe/Paris, if its clocks"
              + " change.");
    }
    draft.guess(
        "forecast",
        Map.of(),
        "The log is dated, so plans can anticipate %s, which may follow %s. Remove this to plan from the past alone."
            .formatted(outcomes ? "the market" : "demand", SEASONS.get(period)));
  }
}

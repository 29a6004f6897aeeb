package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives a dated log of demand, or of spend and outcomes, its calendar and a forecast. */
final class ForecastGuess {
  private static final Map<String, String> SEASONS =
      Map.of(
          "hour", "the hours of the day and of the week",
          "day", "the days of the week",
          "week", "the time of year",
          "month", "the months of the year");

  private static final Pattern FEATURE =
      Pattern.compile("(is|on|has)?(promo|promotion|promoted|holiday)(flag)?");
  private static final Pattern FEATURE_CELL = Pattern.compile("(?i)[01]?|true|false|yes|no");

  private ForecastGuess() {}

  /** The columns that mark a promotion or a holiday, which are known before their round. */
  static List<String> features(GuessContext context) {
    return GuessContext.names(
        context.free().stream()
            .filter(each -> FEATURE.matcher(String.join("", each.words())).matches())
            .filter(each -> each.distinct() > 1 && each.all(FEATURE_CELL.asMatchPredicate()))
            .filter(context::isNamed)
            .toList());
  }

  /** Sets the keys where the spec allows a forecast, and says whether it does. */
  static boolean choose(SpecDraft draft, TimeSpacing spacing, int items) {
    Object given = draft.get("log.period");
    String period = given == null ? spacing.period() : given.toString();
    Object block = draft.get("algorithm.block");
    boolean outcomes = draft.has("feedback");
    if (period == null || !(outcomes || "demand".equals(draft.get("reward.model")))) {
      return false;
    }
    if (block != null && !block.equals(1)) {
      draft.note(
          "There is no forecast, as it needs a new plan for every round: leave out --block.");
      return false;
    }
    if (items > Limits.MAX_FORECAST_ITEMS) {
      draft.note(
          "There is no forecast, as it takes at most %,d items."
              .formatted(Limits.MAX_FORECAST_ITEMS));
      return false;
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
    return true;
  }
}

package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.read.Log;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises exports that restate their rows, or that leave an outcome of 0 blank. */
final class ReportsGuess {
  private static final Pattern EXPORT_TIME =
      Pattern.compile(
          ".*(export|reported|extract|download|snapshot|pulled|fetched|synced|loaded).*|asof.*");

  private ReportsGuess() {}

  /** Chooses the column of when each row was exported, if another is left for the time. */
  static void chooseReported(GuessContext context) {
    List<ColumnProfile> dates = context.free().stream().filter(TimeGuess::holdsDates).toList();
    if (dates.size() > (context.draft().has("log.time") ? 0 : 1)) {
      dates.stream()
          .filter(each -> EXPORT_TIME.matcher(String.join("", each.words())).matches())
          .findFirst()
          .ifPresent(each -> context.choose("reported", each, "When each row was exported."));
    }
  }

  /** Whether rows give a time's figures again. It asks if they may as well be further sales. */
  private static boolean restates(GuessContext context, @Nullable RowKey key) {
    ColumnProfile when = context.roundColumn();
    ColumnProfile spent = context.chosen("spent");
    List<ColumnProfile> figures = spent != null ? List.of(spent) : context.outcomes();
    if (key == null || !key.restated() || when == null || context.draft().has("reports.mode")) {
      return false;
    }
    if (figures.stream().allMatch(each -> key.sameShare(when, each) > 0.7)) {
      return true;
    }
    // The hour that repeats when clocks go back is no restatement, nor is a second sale in a row.
    if (key.columns().isEmpty() && when.runs() == RowKey.count(List.of(when))) {
      return false;
    }
    throw context.question(
        "some times in column %s have all their rows again, with other figures. Give --repeats replace if the later rows correct the earlier, or --repeats add to sum them."
            .formatted(when.label()));
  }

  /** Sets the keys that this reading of the log calls for, and says whether there are any. */
  static boolean choose(Log log, GuessContext context, @Nullable RowKey key) {
    SpecDraft draft = context.draft();
    boolean blanks = log.shows(Log.Finding.BLANK_OUTCOMES);
    if (blanks) {
      draft.guess(
          "reports.blank",
          "zero",
          "Some rows have spend and a blank outcome, which is taken to mean that it earned"
              + " nothing. Remove this if those outcomes are unknown.");
    }
    // Rows that each count 1 may well repeat, and a log with no spend cannot show a restatement.
    boolean counted = draft.has("log.item") && !draft.has("log.value");
    boolean restated =
        !counted
            && (log.shows(Log.Finding.REPEATED_ROWS)
                || (draft.has("log.reported") ? !draft.has("feedback") : restates(context, key)));
    if (restated) {
      draft.guess(
          "reports.mode",
          "replace",
          "Later rows restate earlier ones, so they replace them and are not added."
              + (draft.has("feedback")
                  ? " If outcomes go on growing for a week, add 'matures: 7d'."
                  : ""));
    }
    return blanks || restated;
  }

  /** Takes back replacing where it would drop single sales, and says whether it did. */
  static boolean withdraw(Log log, SpecDraft draft) {
    boolean wrong =
        log.shows(Log.Finding.DOUBTFUL_REPLACING)
            && !draft.has("feedback")
            && draft.isGuessed("reports.mode");
    if (wrong) {
      draft.remove("reports.mode");
    }
    return wrong;
  }
}

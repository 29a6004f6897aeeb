package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plays the log as it was guessed, and fits a total and a block to its rounds. */
final class SizeGuess {
  private static final int MOST_BLOCKS = 10_000;
  private static final int MOST_OFFERED = 10;

  private final List<Round> first = new ArrayList<>();
  private double mean;
  private long rounds;
  private @Nullable String negative;

  private SizeGuess() {}

  static void choose(Log log, GuessContext context, TimeSpacing spacing) {
    SpecDraft draft = context.draft();
    SizeGuess size = new SizeGuess();
    log.forEach(round -> size.add(round, log.items()));
    int items = log.items().size();
    if (draft.has("set.max")) {
      draft.guess(
          "set.total",
          Math.max(1, Math.min(MOST_OFFERED, items / 4)),
          "How many items are on offer.");
    } else {
      draft.guess(
          "set.total",
          size.mean > 0 ? rounded(size.mean) : 1,
          "About the %s of an average round, which is %s. Put your real limit here."
              .formatted(draft.has("feedback") ? "spend" : "demand", Text.number(size.mean, 4)));
    }
    ForecastGuess.limit(draft, items);
    if (!draft.has("forecast")) {
      chooseBlock(log, draft, spacing);
    }
    draft.show(FirstRounds.lines(size.first, log.items(), context));
    if (size.negative != null) {
      draft.guess("log.negatives", "zero", size.negative + ". Such amounts count as 0.");
    }
    if (items == 1) {
      draft.warn(
          "There is one item, so there is nothing to split. Check --item or --items, or export"
              + " the log again, split by campaign, store or product.");
    }
    if (log.rounds() == 1) {
      draft.warn("There is one round, so there is nothing to learn. Check --time and --period.");
    }
  }

  private static void chooseBlock(Log log, SpecDraft draft, TimeSpacing spacing) {
    Object period = draft.get("log.period");
    boolean hourly = period == null ? spacing.step() == TimeSpacing.HOUR : period.equals("hour");
    if (hourly && log.rounds() > MOST_BLOCKS) {
      draft.guess("algorithm.block", 24, "Rounds are hours, so this is a new plan each day.");
    } else if (log.rounds() > MOST_BLOCKS) {
      int block = (int) Math.pow(10, Math.ceil(Math.log10((double) log.rounds() / MOST_BLOCKS)));
      draft.guess("algorithm.block", block, "The log is long, so a plan lasts this many rounds.");
    } else {
      draft.guess("algorithm.block", 1, "A new plan after every round.");
    }
  }

  private void add(Round round, List<String> items) {
    if (first.size() < FirstRounds.ROUNDS) {
      first.add(round.copy());
    }
    double[] spent = round.spent();
    double[] amounts = spent != null ? spent : round.values();
    double sum = 0;
    for (int i = 0; i < amounts.length; i++) {
      sum += Math.max(0, amounts[i]);
      if (amounts[i] < 0 && negative == null) {
        negative =
            "In the round from line %d, %s comes to %s"
                .formatted(round.line(), Text.quote(items.get(i)), Text.number(amounts[i]));
      }
    }
    mean += (Math.min(sum, Limits.MAX_AMOUNT) - mean) / (double) ++rounds;
  }

  private static Number rounded(double amount) {
    return new BigDecimal(Text.number(Math.max(amount, Limits.MIN_AMOUNT), 2));
  }
}

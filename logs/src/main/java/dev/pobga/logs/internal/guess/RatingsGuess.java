package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Recognises a log in which people rate things. */
final class RatingsGuess {
  private static final int TOP_RATING = 10;
  private static final int MOST_DISTINCT_RATINGS = 21;

  private RatingsGuess() {}

  /** Chooses the columns and the model, and says whether this is such a log. */
  static boolean choose(GuessContext context) {
    if (context.draft().has("log.time") || context.draft().has("log.items")) {
      return false;
    }
    List<ColumnProfile> columns =
        context.columns().stream().filter(each -> !TimeGuess.holdsDates(each)).toList();
    ColumnProfile user = context.chosen("round");
    ColumnProfile item = context.chosen("item");
    ColumnProfile rating = context.chosen("value");
    if (context.table().header() == null) {
      if (columns.size() != 3 || !looksLikeRatings(columns)) {
        return false;
      }
      user = user != null ? user : columns.get(0);
      item = item != null ? item : columns.get(1);
      rating = rating != null ? rating : columns.get(2);
    } else {
      // A shop's sales may carry a rating too.
      if (rating == null
          && columns.stream()
              .noneMatch(
                  c -> c.mentions(HeadingKind.QUANTITY) && !c.mentions(HeadingKind.RATING))) {
        rating = first(columns, each -> each.is(Kind.NUMBER) && each.mentions(HeadingKind.RATING));
      }
      user = user != null ? user : first(context.free(), each -> each.isOnly(HeadingKind.PERSON));
      if (rating == null || user == null || !rating.mentions(HeadingKind.RATING)) {
        return false;
      }
      List<ColumnProfile> rest = new ArrayList<>(columns);
      rest.removeAll(List.of(user, rating));
      item = item != null ? item : GuessContext.best(rest, each -> LongGuess.itemScore(each));
    }
    if (item == null) {
      return false;
    }
    context.choose("round", user, "A round is one person's ratings.");
    context.choose("item", item, "What was rated.");
    context.choose("value", rating, "The rating.");
    context.guess("reward.model", "facility", "A person gets the best of the items offered.");
    context.guess("set.max", 1, "An amount is the chance that an item is offered.");
    return true;
  }

  /** Two columns of ids that never repeat as a pair, and then a short scale. */
  private static boolean looksLikeRatings(List<ColumnProfile> columns) {
    ColumnProfile rating = columns.get(2);
    return columns.stream().limit(2).allMatch(each -> each.isWhole() || each.is(Kind.TEXT))
        && rating.within(0, TOP_RATING)
        && rating.distinct() <= MOST_DISTINCT_RATINGS
        && columns.get(1).distinct() > MOST_DISTINCT_RATINGS
        && columns.get(0).distinct() < rating.cells().size()
        && columns.get(0).uniqueShareWith(columns.get(1)) > 0.99;
  }

  private static @Nullable ColumnProfile first(
      List<ColumnProfile> columns, Predicate<ColumnProfile> test) {
    return columns.stream().filter(test).findFirst().orElse(null);
  }
}

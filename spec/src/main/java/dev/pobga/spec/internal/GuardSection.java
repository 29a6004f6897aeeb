package dev.pobga.spec.internal;

import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Guard;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code guard}. */
final class GuardSection {
  private static final double EXPLORE = 0.3;
  private static final double LEAST_HOLDOUT = 0.01;
  private static final double MOST_HOLDOUT = 0.5;

  private GuardSection() {}

  static Guard read(
      Node guard,
      PlanSet set,
      @Nullable Units units,
      FeedbackKind feedback,
      @Nullable Calendar every,
      boolean isNetwork,
      Consumer<String> warnings) {
    guard.allowing("explore", "max_change", "shadow", "max_silence", "holdout", "holdout_from");
    double explore = share(guard.get("explore"), EXPLORE);
    if (explore == 0 && feedback.isOutcomes()) {
      warnings.accept(
          "With guard.explore: 0 the curves can be learnt only from variation in 'spent'.");
    }
    double maxChange = share(guard.get("max_change"), Double.POSITIVE_INFINITY);
    if (units != null
        && IntStream.range(0, set.dimension())
            .anyMatch(i -> set.cost()[i] * units.size(i) > maxChange * set.total() * (1 + 1e-9))) {
      warnings.accept(
          "guard.max_change allows less than one unit, so some items can never move. Raise it.");
    }
    double holdout = holdout(guard.get("holdout"), feedback, isNetwork);
    if (holdout > 0 && Double.isFinite(maxChange)) {
      warnings.accept(
          "A holdout round plays the start however far off that is, so guard.max_change limits"
              + " only the other rounds.");
    }
    return new Guard(
        explore,
        maxChange,
        guard.get("shadow").flagOr(false),
        maxSilence(guard.get("max_silence")),
        holdout,
        holdoutFrom(guard, every));
  }

  private static double holdout(Node node, FeedbackKind feedback, boolean isNetwork) {
    double share = share(node, 0);
    if (share == 0) {
      return 0;
    }
    if (!feedback.isOutcomes()) {
      throw node.error(
          feedback.usesModel()
              ? "observations score the start in every round, so the gain needs no holdout. Remove"
                  + " it."
              : "this needs outcomes, from 'feedback: rewards' or 'feedback: totals'. Remove it.");
    }
    if (isNetwork) {
      throw node.error("this needs a lone learner. Remove it, or 'network'.");
    }
    if (share < LEAST_HOLDOUT || share > MOST_HOLDOUT) {
      throw node.error(
          "is the share of rounds that play the start. Give one from 0.01 to 0.5, or 0 for none.");
    }
    return share;
  }

  private static @Nullable Long holdoutFrom(Node guard, @Nullable Calendar every) {
    Node node = guard.get("holdout_from");
    if (!node.isGiven()) {
      return null;
    }
    if (every == null || !guard.get("holdout").isGiven()) {
      throw node.error("this belongs to guard.holdout and 'every: day'. Set those, or remove it.");
    }
    String time = node.text();
    return every.index(node.checking(() -> every.parse("holdout_from", time)));
  }

  private static @Nullable Long maxSilence(Node node) {
    if (!node.isGiven() || node.is("auto")) {
      return null;
    }
    long millis = node.is("never") ? Long.MAX_VALUE : node.millisOr(0);
    if (millis < 1000) {
      throw node.error("must be at least 1s. Give a length of time, such as 6h, or auto or never.");
    }
    return millis;
  }

  private static double share(Node node, double otherwise) {
    double share = node.isGiven() ? node.amount() : otherwise;
    if (node.isGiven() && share > 1) {
      throw node.error("is a share, from 0 to 1. Write 10% as 0.1.");
    }
    return share;
  }
}

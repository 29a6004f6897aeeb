package dev.pobga.spec.internal;

import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Guard;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code guard}. */
final class GuardSection {
  private static final double EXPLORE = 0.3;

  private GuardSection() {}

  static Guard read(
      Node guard,
      PlanSet set,
      @Nullable Units units,
      FeedbackKind feedback,
      Consumer<String> warnings) {
    guard.allowing("explore", "max_change", "shadow", "max_silence");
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
    return new Guard(
        explore,
        maxChange,
        guard.get("shadow").flagOr(false),
        maxSilence(guard.get("max_silence")));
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

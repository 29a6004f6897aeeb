package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Objective;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code objective}. */
final class ObjectiveSection {
  private static final String LEAVES_MONEY =
      "this leaves money unspent, and 'set.spend: exactly' forbids that. Remove one of them.";

  private ObjectiveSection() {}

  /** Null if nothing is charged, so that an empty section changes no plan. */
  static @Nullable Objective read(Node root, Items items, PlanSet set, @Nullable Model model) {
    Node objective =
        root.get("objective").allowing("min_return", "average_return", "leftover_cost");
    Node minReturn = objective.get("min_return");
    Node leftover = objective.get("leftover_cost");
    if (!(model instanceof Demand)) {
      leftover.refuse("only stock is left over. Set 'reward.model: demand', or remove it.");
    }
    double least = minReturn.isGiven() ? minReturn.amount() : 0;
    if (least > 0 && root.get("set").get("spend").is("exactly")) {
      throw minReturn.error(LEAVES_MONEY);
    }
    Objective read = Objective.of(least, leftover.byItem(items, 0, Node::amount), set.cost());
    return Vectors.maxAbs(read.charge()) == 0 ? null : read;
  }

  /** The least that reward over spend may be, or 0. */
  static double averageReturn(Node root, FeedbackKind feedback) {
    Node node = root.get("objective").get("average_return");
    double least = node.isGiven() ? node.amount() : 0;
    if (least > 0 && !feedback.isOutcomes()) {
      throw node.error(
          "this needs the curves that 'feedback: rewards' or 'totals' fits. Use min_return.");
    }
    if (least > 0 && root.get("set").get("spend").is("exactly")) {
      throw node.error(LEAVES_MONEY);
    }
    if (least > 0 && root.get("network").isGiven()) {
      throw node.error(
          "a network's agents each see only their own return. Use min_return, or remove"
              + " 'network'.");
    }
    return least;
  }

  /** The model in which a unit that is sold gets its leftover cost back. See {@link Objective}. */
  static @Nullable Model adjust(@Nullable Model model, @Nullable Objective objective) {
    if (objective == null || !(model instanceof Demand demand)) {
      return model;
    }
    double[] value = demand.value().clone();
    Vectors.addScaled(value, 1, objective.leftoverCost());
    return new Demand(value);
  }
}

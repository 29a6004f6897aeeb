package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Objective;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code objective}. */
final class ObjectiveSection {
  private ObjectiveSection() {}

  /** Null if nothing is charged, so that an empty section changes no plan. */
  static @Nullable Objective read(Node root, Items items, PlanSet set, @Nullable Model model) {
    Node objective = root.get("objective").allowing("min_return", "leftover_cost");
    Node minReturn = objective.get("min_return");
    Node leftover = objective.get("leftover_cost");
    if (!(model instanceof Demand)) {
      leftover.refuse("only stock is left over. Set 'reward.model: demand', or remove it.");
    }
    double least = minReturn.isGiven() ? minReturn.amount() : 0;
    if (least > 0 && root.get("set").get("spend").is("exactly")) {
      throw minReturn.error(
          "this leaves money unspent, and 'set.spend: exactly' forbids that. Remove one of them.");
    }
    Objective read = Objective.of(least, leftover.byItem(items, 0, Node::amount), set.cost());
    return Vectors.maxAbs(read.charge()) == 0 ? null : read;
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

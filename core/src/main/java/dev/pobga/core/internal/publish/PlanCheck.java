package dev.pobga.core.internal.publish;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks a plan that the learner did not make against a spec's limits. */
public final class PlanCheck {
  private static final double ROUNDING = 1e-9;

  private PlanCheck() {}

  /**
   * Amounts by name as a plan. Throws {@link InvalidInputException} unless they name every item and
   * no other.
   */
  public static double[] read(Items items, Map<String, Double> amounts) {
    for (String name : amounts.keySet()) {
      if (items.indexOf(name) < 0) {
        throw new InvalidInputException(
            "the plan names %s, which is not an item. %s"
                .formatted(Text.quote(name), Text.suggest(name, items.names())));
      }
    }
    List<String> missing =
        items.names().stream().filter(name -> !amounts.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          "the plan leaves out %s. Give every item an amount, which may be 0."
              .formatted(Text.list(missing)));
    }
    return items.inOrder(amounts);
  }

  /** The first limit that the plan breaks, in words; null if it keeps them all. */
  public static @Nullable String fault(Spec spec, double[] plan) {
    for (int i = 0; i < plan.length; i++) {
      String fault = faultOfItem(spec, i, plan[i]);
      if (fault != null) {
        return "%s has %s, %s"
            .formatted(Text.quote(spec.items().name(i)), Text.number(plan[i]), fault);
      }
    }
    PlanSet set = spec.set();
    double money = Vectors.dot(set.cost(), plan);
    if (!set.keeps(plan)) {
      return set.hasTotal() && money > set.total()
          ? "it spends %s, and the total is %s"
              .formatted(Text.number(money), Text.number(set.total()))
          : "it breaks a limit that several items share, such as a group's";
    }
    // Whole units and minimums may leave some of the total over in any plan.
    boolean canSpendAll = spec.units() == null && !spec.allowed().hasMinimums();
    return spec.spendExactly()
            && canSpendAll
            && set.aboveFloor(plan) < set.reach() - 1e-6 * set.total()
        ? "it spends only %s, and the spec asks for all of the total to be spent"
            .formatted(Text.number(money))
        : null;
  }

  private static @Nullable String faultOfItem(Spec spec, int item, double amount) {
    double least = spec.set().lower()[item];
    double most = spec.set().max()[item];
    Units units = spec.units();
    if (!Double.isFinite(amount)) {
      return "which is not an amount";
    } else if (amount < least * (1 - ROUNDING)) {
      return "and its least is " + Text.number(least);
    } else if (amount > most * (1 + ROUNDING)) {
      return "and its most is " + Text.number(most);
    } else if (amount > 0 && amount < spec.minIfUsed()[item] * (1 - ROUNDING)) {
      return "and must have nothing or at least " + Text.number(spec.minIfUsed()[item]);
    } else if (units != null
        && amount - units.whole(item, amount) > Units.ROUNDING * units.size(item)) {
      return "which is no multiple of " + Text.number(units.size(item));
    }
    return null;
  }
}

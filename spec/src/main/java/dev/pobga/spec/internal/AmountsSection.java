package dev.pobga.spec.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.AllowedAmounts;
import dev.pobga.core.internal.set.AllowedPlans;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.set.Units;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code set.unit} and {@code set.min_if_used}, and fits a set's bounds to them. */
final class AmountsSection {
  private AmountsSection() {}

  static AllowedAmounts read(Node set, Items items) {
    Units units = units(set.get("unit"), items);
    double[] least = set.get("min_if_used").byItem(items, 0, Node::amount);
    return new AllowedAmounts(units, units == null ? least : units.floors(least));
  }

  private static @Nullable Units units(Node unit, Items items) {
    if (!unit.isGiven()) {
      return null;
    }
    List<BigDecimal> sizes =
        new ArrayList<>(
            Collections.nCopies(items.size(), unit.isMap() ? BigDecimal.ZERO : size(unit)));
    if (unit.isMap()) {
      unit.map().forEach((name, one) -> sizes.set(one.indexOf(name, items), size(one)));
    }
    return sizes.stream().anyMatch(size -> size.signum() > 0) ? new Units(sizes) : null;
  }

  private static BigDecimal size(Node unit) {
    return unit.positive() > 0 ? requireNonNull(unit.decimal()) : BigDecimal.ZERO;
  }

  /** The set with each bound moved inward to an allowed amount, once a plan is known to exist. */
  static PlanSet narrow(
      Node node, Items items, PlanSet set, AllowedAmounts allowed, Consumer<String> warnings) {
    Units units = allowed.units();
    if (units == null && !allowed.hasMinimums()) {
      return set;
    }
    if (units != null && !units.suits(set)) {
      throw node.get("unit")
          .error(
              "is too small: an item could have more than 10^9 of them. Use a larger one, or"
                  + " none.");
    }
    RoundLimits bounds = allowed.narrow(new RoundLimits(Double.NaN, set.lower(), set.max()), set);
    for (int i = 0; i < items.size(); i++) {
      if (set.max()[i] > 0 && set.max()[i] < allowed.minIfUsed()[i]) {
        throw node.get("min_if_used")
            .error(
                "%s needs %s%s, which is above its max %s, so it could never be used. Lower this or raise the max."
                    .formatted(
                        Text.quote(items.name(i)),
                        Text.number(allowed.minIfUsed()[i]),
                        units != null && units.covers(i) ? " in whole units" : "",
                        Text.number(set.max()[i])));
      }
      if (bounds.min()[i] > bounds.max()[i]) {
        throw node.get("unit")
            .error(
                "no whole number of units lies between the min and max of "
                    + Text.quote(items.name(i))
                    + ". Widen them.");
      }
    }
    Node cause = node.get(allowed.hasMinimums() ? "min_if_used" : "unit");
    PlanSet narrowed;
    try {
      narrowed = set.limitedTo(bounds);
    } catch (InvalidInputException e) {
      throw cause.error(
          (allowed.hasMinimums()
                  ? "an item that has a min is always used, and then "
                  : "in whole units, ")
              + e.getMessage());
    }
    // Caps that round down to nothing must not lift a floor, as an outlook's caps of 0 do.
    if (allowed.needsSearch(set)
        && !set.keeps(cause.checking(new AllowedPlans(narrowed, allowed)::any))) {
      throw cause.error("leaves the items no room to meet the set's floors. Use a smaller one.");
    }
    List<String> unusable =
        IntStream.range(0, items.size())
            .filter(
                i ->
                    set.max()[i] > 0
                        && narrowed.upper()[i] * (1 + PlanSet.ROUNDING) < allowed.minIfUsed()[i])
            .mapToObj(items::name)
            .toList();
    if (!unusable.isEmpty()) {
      warnings.accept(
          "The set's limits leave "
              + Text.list(unusable)
              + " less than set.min_if_used, and so nothing.");
    }
    return narrowed;
  }
}

package dev.pobga.spec.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.FeasibleSet;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Cap;
import dev.pobga.core.internal.set.OwnSet;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedra;
import dev.pobga.core.internal.set.Units;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code set}. */
final class SetSection {
  private static final int MAX_GROUPS = 10_000;

  private SetSection() {}

  static PlanSet read(Node set, Items items, @Nullable Units units) {
    Node kind = set.get("kind");
    if (!kind.isGiven() || kind.is("budget")) {
      return budget(set, items, units);
    }
    set.get("unit").refuse("only a budget can be published in whole units. Remove it.");
    if (kind.is("polytope")) {
      return PolytopeSet.read(set, items);
    }
    if (kind.is("assignment") || kind.is("flow")) {
      return kind.is("flow") ? GraphSets.flow(set, items) : GraphSets.assignment(set, items);
    }
    List<String> known = new ArrayList<>(List.of("budget", "polytope", "assignment", "flow"));
    for (FeasibleSet.Kind own : ServiceLoader.load(FeasibleSet.Kind.class)) {
      if (kind.is(own.name())) {
        Map<String, Object> options = set.options("kind");
        return set.checking(
            () ->
                new OwnSet(
                    own.create(items.names(), options),
                    items.size(),
                    Json.write(List.of(own.name(), items.names(), options))));
      }
      known.add(own.name());
    }
    throw kind.error(
        Text.quote(kind.text()) + " is not a kind of set. " + Text.suggest(kind.text(), known));
  }

  private static PlanSet budget(Node set, Items items, @Nullable Units units) {
    set.allowing("kind", "total", "spend", "min", "max", "cost", "groups", "unit", "min_if_used");
    double total = set.get("total").required("total: 100").amount();
    double[] min = set.get("min").byItem(items, 0, Node::amount);
    double[] max = set.get("max").byItem(items, Double.POSITIVE_INFINITY, Node::amount);
    double[] cost = set.get("cost").byItem(items, 1, Node::positive);
    List<Cap> groups = groups(set.get("groups"), items);
    boolean exactly = spendsExactly(set);
    PlanSet budget =
        set.checking(
            () -> {
              try {
                return new Budget(items, total, min, max, cost, groups);
              } catch (Budget.GroupsCross crossing) {
                if (units != null) {
                  throw new InvalidInputException(
                      crossing.getMessage()
                          + " 'unit' needs groups that nest. Remove it, or one of them.",
                      crossing);
                }
                return Polyhedra.budget(items, total, exactly, min, max, cost, groups);
              }
            });
    if (units == null) {
      return budget;
    }
    Node unit = set.get("unit");
    if (Vectors.maxAbs(budget.upper()) > Units.MAX_COUNT * units.size()) {
      throw unit.error(
          "is too small: an item could have more than 10^9 of them. Use a larger one, or none.");
    }
    double[] least = Arrays.stream(min).map(units::up).toArray();
    double[] most =
        Arrays.stream(max)
            .map(bound -> bound > Units.MAX_COUNT * units.size() ? bound : units.down(bound))
            .toArray();
    for (int i = 0; i < least.length; i++) {
      if (least[i] > most[i]) {
        throw unit.error(
            "no whole number of units lies between the min and max of "
                + Text.quote(items.name(i))
                + ". Widen them.");
      }
    }
    try {
      return new Budget(items, total, least, most, cost, groups);
    } catch (InvalidInputException e) {
      throw unit.error("in whole units, " + e.getMessage());
    }
  }

  static @Nullable Units units(Node set) {
    Node unit = set.get("unit");
    return unit.isGiven() && unit.positive() > 0 ? new Units(requireNonNull(unit.decimal())) : null;
  }

  static double[] minIfUsed(Node set, Items items, @Nullable Units units) {
    double[] least = set.get("min_if_used").byItem(items, 0, Node::amount);
    return units == null ? least : Arrays.stream(least).map(units::up).toArray();
  }

  static boolean spendsExactly(Node set) {
    return set.get("spend").choice("at-most", "exactly").equals("exactly");
  }

  private static List<Cap> groups(Node list, Items items) {
    if (!list.isGiven()) {
      return List.of();
    }
    if (list.list().size() > MAX_GROUPS) {
      throw list.error("there may be at most " + MAX_GROUPS + " groups.");
    }
    Map<String, Cap> groups = new LinkedHashMap<>();
    for (Node group : list.list()) {
      group.allowing("name", "items", "max");
      String name =
          group.get("name").isGiven() ? group.get("name").name() : "#" + (groups.size() + 1);
      Node members = group.get("items").required("items: [a, b]");
      int[] positions =
          members.list().stream()
              .mapToInt(m -> m.indexOf(m.name(), items))
              .sorted()
              .distinct()
              .toArray();
      if (positions.length == 0) {
        throw members.error("a group needs at least one item.");
      }
      double max = group.get("max").required("max: 20").amount();
      if (groups.put(name, new Cap(name, positions, max)) != null) {
        throw group.error("two groups are called " + Text.quote(name) + ". Rename one.");
      }
    }
    return List.copyOf(groups.values());
  }
}

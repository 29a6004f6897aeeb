package dev.pobga.spec.internal;

import dev.pobga.core.FeasibleSet;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Cap;
import dev.pobga.core.internal.set.OwnSet;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedra;
import dev.pobga.core.internal.set.SetWork;
import dev.pobga.core.internal.set.Units;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code set}. */
final class SetSection {
  private static final int MAX_GROUPS = 10_000;

  private SetSection() {}

  static PlanSet read(Node set, Items items, @Nullable Units units, boolean limitsWork) {
    Node kind = set.get("kind");
    if (!kind.isGiven() || kind.is("budget")) {
      return budget(set, items, limitsWork);
    }
    if (kind.is("polytope")) {
      return PolytopeSet.read(set, items, limitsWork);
    }
    if (kind.is("assignment") || kind.is("flow")) {
      return kind.is("flow")
          ? GraphSets.flow(set, items, units)
          : GraphSets.assignment(set, items, units);
    }
    List<String> known = new ArrayList<>(List.of("budget", "polytope", "assignment", "flow"));
    for (FeasibleSet.Kind own : ServiceLoader.load(FeasibleSet.Kind.class)) {
      if (kind.is(own.name())) {
        for (String key : List.of("unit", "min_if_used")) {
          set.get(key)
              .refuse(
                  "a set of your own has only an oracle, which cannot hold an item at an amount."
                      + " Remove this, or state the set as a polytope.");
        }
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

  private static PlanSet budget(Node set, Items items, boolean limitsWork) {
    set.allowing("kind", "total", "spend", "min", "max", "cost", "groups", "unit", "min_if_used");
    double total = set.get("total").required("total: 100").amount();
    double[] min = set.get("min").byItem(items, 0, Node::amount);
    double[] max = set.get("max").byItem(items, Double.POSITIVE_INFINITY, Node::amount);
    double[] cost = set.get("cost").byItem(items, 1, Node::positive);
    List<Cap> groups = groups(set.get("groups"), items);
    boolean exactly = spendsExactly(set);
    return set.checking(
        () -> {
          if (limitsWork) {
            SetWork.checkGroups(
                items,
                groups.stream()
                    .filter(group -> group.min() > 0 || Double.isFinite(group.max()))
                    .toList());
          }
          if (groups.stream().anyMatch(group -> group.min() > 0)) {
            return Polyhedra.budget(items, total, exactly, min, max, cost, groups);
          }
          List<Cap> capped = groups.stream().filter(group -> Double.isFinite(group.max())).toList();
          try {
            return new Budget(items, total, min, max, cost, capped);
          } catch (Budget.GroupsCross crossing) {
            return Polyhedra.budget(items, total, exactly, min, max, cost, capped);
          }
        });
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
      group.allowing("name", "items", "min", "max");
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
      Node floor = group.get("min");
      double min = floor.isGiven() ? floor.amount() : 0;
      double max =
          floor.isGiven() && !group.get("max").isGiven()
              ? Double.POSITIVE_INFINITY
              : group.get("max").required("max: 20").amount();
      if (min > max) {
        throw floor.error("is above the group's max. Lower the min or raise the max.");
      }
      if (groups.put(name, new Cap(name, positions, min, max)) != null) {
        throw group.error("two groups are called " + Text.quote(name) + ". Rename one.");
      }
    }
    return List.copyOf(groups.values());
  }
}

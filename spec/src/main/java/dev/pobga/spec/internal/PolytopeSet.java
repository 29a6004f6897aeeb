package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.Constraint;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedra;
import dev.pobga.core.internal.set.SetWork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads {@code set.kind: polytope}. */
final class PolytopeSet {
  private PolytopeSet() {}

  static PlanSet read(Node set, Items items, boolean limitsWork) {
    set.allowing("kind", "min", "max", "constraints", "unit", "min_if_used");
    double[] min = set.get("min").byItem(items, 0, Node::amount);
    double[] max = set.get("max").byItem(items, Double.POSITIVE_INFINITY, Node::amount);
    List<Constraint> constraints = new ArrayList<>();
    for (Node entry :
        set.get("constraints").isGiven()
            ? SetFiles.rows(set.get("constraints"))
            : List.<Node>of()) {
      constraints.add(constraint(entry, constraints.size() + 1, items));
    }
    return set.checking(
        () -> {
          if (limitsWork) {
            SetWork.checkPrograms(min, max, constraints);
          }
          return Polyhedra.polytope(items, min, max, constraints);
        });
  }

  private static Constraint constraint(Node entry, int number, Items items) {
    entry.allowing("name", "weights", "min", "max");
    String name = entry.get("name").isGiven() ? entry.get("name").name() : "#" + number;
    double[] weights =
        entry.get("weights").required("weights: {a: 1, b: 2}").byItem(items, 0, Node::bounded);
    int[] members = IntStream.range(0, weights.length).filter(i -> weights[i] != 0).toArray();
    double min = entry.get("min").isGiven() ? entry.get("min").bounded() : Double.NEGATIVE_INFINITY;
    double max = entry.get("max").isGiven() ? entry.get("max").bounded() : Double.POSITIVE_INFINITY;
    if (members.length == 0 || min > max || (Double.isInfinite(min) && Double.isInfinite(max))) {
      throw entry.error(
          "constraint "
              + Text.quote(name)
              + " needs a weight that is not 0, and a min, a max or both, in that order of size.");
    }
    return new Constraint(
        "constraint:" + name,
        members,
        Arrays.stream(members).mapToDouble(i -> weights[i]).toArray(),
        min,
        max);
  }
}

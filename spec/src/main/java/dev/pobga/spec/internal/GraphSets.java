package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.GraphPolyhedra;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the sets whose items are edges: {@code assignment} and {@code flow}. */
final class GraphSets {
  private GraphSets() {}

  /** The items that the set names, for a spec that lists none; null for other kinds. */
  static @Nullable List<String> items(Node set) {
    if (!set.isMap() || !(set.get("kind").is("flow") || set.get("kind").is("assignment"))) {
      return null;
    }
    return entries(set).stream().map(entry -> itemOf(set, entry)).toList();
  }

  private static boolean isFlow(Node set) {
    return set.get("kind").is("flow");
  }

  private static List<Node> entries(Node set) {
    return isFlow(set)
        ? SetFiles.rows(set.get("edges").required("edges: [{item: ab, from: a, to: b, max: 5}]"))
        : SetFiles.rows(
            set.get("pairs").required("pairs: [{item: ann-north, row: ann, column: north}]"));
  }

  private static GraphPolyhedra.Edge edgeOf(Node set, Node entry) {
    String from = isFlow(set) ? "from" : "row";
    String to = isFlow(set) ? "to" : "column";
    entry.allowing("item", from, to, "max");
    return new GraphPolyhedra.Edge(
        entry.get(from).required(from + ": a").name(),
        entry.get(to).required(to + ": b").name(),
        entry.get("max").isGiven() ? entry.get("max").amount() : Double.POSITIVE_INFINITY);
  }

  private static String itemOf(Node set, Node entry) {
    GraphPolyhedra.Edge edge = edgeOf(set, entry);
    return entry.get("item").isGiven() ? entry.get("item").name() : edge.from() + "-" + edge.to();
  }

  /** The edges in the items' order, each within the set's own {@code max} too. */
  private static List<GraphPolyhedra.Edge> edges(Node set, Items items) {
    GraphPolyhedra.Edge[] edges = new GraphPolyhedra.Edge[items.size()];
    double[] max = set.get("max").byItem(items, Double.POSITIVE_INFINITY, Node::amount);
    for (Node entry : entries(set)) {
      int i = entry.indexOf(itemOf(set, entry), items);
      if (edges[i] != null) {
        throw entry.error(Text.quote(items.name(i)) + " is given twice. Remove one.");
      }
      GraphPolyhedra.Edge edge = edgeOf(set, entry);
      edges[i] = new GraphPolyhedra.Edge(edge.from(), edge.to(), Math.min(edge.max(), max[i]));
    }
    int missing = Arrays.asList(edges).indexOf(null);
    if (missing >= 0) {
      throw set.error(
          "item %s is not among the %s. Add it, or remove it from 'items'."
              .formatted(Text.quote(items.name(missing)), isFlow(set) ? "edges" : "pairs"));
    }
    return List.of(edges);
  }

  static PlanSet assignment(Node set, Items items, @Nullable Units units) {
    set.allowing("kind", "pairs", "row_max", "column_max", "max", "unit", "min_if_used");
    List<GraphPolyhedra.Edge> pairs = edges(set, items);
    Items rows = new Items(pairs.stream().map(GraphPolyhedra.Edge::from).distinct().toList());
    Items columns = new Items(pairs.stream().map(GraphPolyhedra.Edge::to).distinct().toList());
    return GraphPolyhedra.assignment(
        items,
        pairs,
        rows,
        caps(set.get("row_max"), rows, "a row", units),
        columns,
        caps(set.get("column_max"), columns, "a column", units));
  }

  private static double[] caps(Node caps, Items names, String what, @Nullable Units units) {
    if (caps.isMap()) {
      caps.map().forEach((name, cap) -> cap.indexOf(name, names, what));
    }
    return Arrays.stream(caps.byItem(names, 1, Node::amount))
        .map(cap -> whole(cap, units))
        .toArray();
  }

  /**
   * With one unit for all items a sum is whole too. Whole limits on sums make every vertex whole.
   */
  private static double whole(double sum, @Nullable Units units) {
    return units != null && units.isUniform() ? units.down(0, sum) : sum;
  }

  static PlanSet flow(Node set, Items items, @Nullable Units units) {
    set.allowing("kind", "edges", "source", "sink", "total", "spend", "max", "unit", "min_if_used");
    List<GraphPolyhedra.Edge> edges = edges(set, items);
    Items nodes =
        new Items(
            edges.stream().flatMap(edge -> Stream.of(edge.from(), edge.to())).distinct().toList());
    String source = nodeAt(set.get("source").required("source: a"), nodes);
    String sink = nodeAt(set.get("sink").required("sink: z"), nodes);
    if (source.equals(sink)) {
      throw set.get("sink").error("must differ from the source.");
    }
    double total = set.get("total").required("total: 100").amount();
    boolean exactly = set.get("spend").choice("exactly", "at-most").equals("exactly");
    if (exactly && whole(total, units) < total * (1 - PlanSet.ROUNDING)) {
      throw set.get("total")
          .error(
              "is not a whole number of units, so no plan carries exactly this. Change it, or set"
                  + " 'spend: at-most'.");
    }
    return set.checking(
        () -> GraphPolyhedra.flow(items, edges, source, sink, whole(total, units), exactly));
  }

  private static String nodeAt(Node place, Items nodes) {
    return nodes.name(place.indexOf(place.name(), nodes, "an end of any edge"));
  }
}

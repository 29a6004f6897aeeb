package dev.pobga.core.internal.set;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the sets whose items are the edges of a graph. */
public final class GraphPolyhedra {
  /**
   * An item's place in the graph.
   *
   * @param from its row, or where its edge starts
   * @param to its column, or where its edge ends
   * @param min its floor
   * @param max its own cap, which may be infinite
   */
  public record Edge(String from, String to, double min, double max) {
    public Edge(String from, String to, double max) {
      this(from, to, 0, max);
    }
  }

  private GraphPolyhedra() {}

  /** Amounts on pairs, with a cap on the sum of each row and each column. */
  public static Polyhedron assignment(
      Items items,
      List<Edge> pairs,
      Items rows,
      double[] rowMax,
      Items columns,
      double[] columnMax) {
    int source = rows.size() + columns.size();
    int sink = source + 1;
    List<Circulation.Arc> arcs = new ArrayList<>();
    for (Edge pair : pairs) {
      int row = rows.indexOf(pair.from());
      int column = columns.indexOf(pair.to());
      arcs.add(
          new Circulation.Arc(
              row,
              rows.size() + column,
              Math.min(pair.max(), Math.min(rowMax[row], columnMax[column]))));
    }
    List<Constraint> constraints = new ArrayList<>();
    Map<String, List<Integer>> byRow = positions(pairs, Edge::from);
    Map<String, List<Integer>> byColumn = positions(pairs, Edge::to);
    for (int r = 0; r < rows.size(); r++) {
      arcs.add(new Circulation.Arc(source, r, rowMax[r]));
      constraints.add(
          balance(
              "row:" + rows.name(r),
              byRow.get(rows.name(r)),
              null,
              Double.NEGATIVE_INFINITY,
              rowMax[r]));
    }
    for (int c = 0; c < columns.size(); c++) {
      arcs.add(new Circulation.Arc(rows.size() + c, sink, columnMax[c]));
      constraints.add(
          balance(
              "column:" + columns.name(c),
              byColumn.get(columns.name(c)),
              null,
              Double.NEGATIVE_INFINITY,
              columnMax[c]));
    }
    arcs.add(new Circulation.Arc(sink, source, 2 * Vectors.sum(rowMax)));
    return of(
        items,
        pairs,
        constraints,
        new Circulation(sink + 1, arcs, floors(pairs), false),
        null,
        limits -> assignment(items, capped(pairs, limits), rows, rowMax, columns, columnMax));
  }

  /** A flow of {@code total}, or of up to that, from the source to the sink of an acyclic graph. */
  public static Polyhedron flow(
      Items items, List<Edge> edges, String source, String sink, double total, boolean exactly) {
    return flow(items, edges, source, sink, total, exactly, false);
  }

  /** A round's limits may block every path of a flow that need not carry anything. */
  private static Polyhedron flow(
      Items items,
      List<Edge> edges,
      String source,
      String sink,
      double total,
      boolean exactly,
      boolean mayBeBlocked) {
    Items nodes =
        new Items(
            edges.stream().flatMap(edge -> Stream.of(edge.from(), edge.to())).distinct().toList());
    Map<String, List<Integer>> leaving = positions(edges, Edge::from);
    Map<String, List<Integer>> entering = positions(edges, Edge::to);
    checkAcyclic(nodes, edges, leaving, entering);
    BiFunction<Double, Boolean, Circulation> carrying =
        (amount, all) ->
            new Circulation(
                nodes.size(),
                Stream.concat(edges.stream(), Stream.of(new Edge(sink, source, amount)))
                    .map(
                        edge ->
                            new Circulation.Arc(
                                nodes.indexOf(edge.from()),
                                nodes.indexOf(edge.to()),
                                Math.min(edge.max(), amount)))
                    .toList(),
                floors(edges),
                all);
    Constraint sent =
        balance("", leaving.get(source), entering.get(source), exactly ? total : 0, total);
    double[] fullest = new double[edges.size()];
    carrying.apply(total, true).oracle().accept(new double[edges.size()], fullest);
    if (total > 0 && sent.sum(fullest) == 0 && (exactly || !mayBeBlocked)) {
      throw new InvalidInputException(
          "no path with room leads from %s to %s. Check the edges' directions."
              .formatted(Text.quote(source), Text.quote(sink)));
    }
    if (exactly && sent.sum(fullest) < total * (1 - 1e-9)) {
      throw new InvalidInputException(
          "the edges can carry only %s of the total of %s, so the set is empty. Lower the total, raise a max, or set 'spend: at-most'."
              .formatted(Text.number(sent.sum(fullest)), Text.number(total)));
    }
    List<Constraint> constraints = new ArrayList<>(List.of(sent));
    for (String node : nodes.names()) {
      if (!node.equals(source) && !node.equals(sink)) {
        constraints.add(balance("", leaving.get(node), entering.get(node), 0, 0));
      }
    }
    return of(
        items,
        edges,
        constraints,
        carrying.apply(total, exactly),
        new Polyhedron.Total(total, sent, true, amount -> carrying.apply(amount, exactly)),
        limits -> {
          // Closing every edge lifts the need to carry the total, as it lifts any floor.
          boolean closed = exactly && IntStream.range(0, edges.size()).allMatch(limits::closes);
          return flow(
              items,
              capped(edges, limits),
              source,
              sink,
              closed ? 0 : limits.totalOr(total),
              exactly,
              true);
        });
  }

  private static List<Edge> capped(List<Edge> edges, RoundLimits limits) {
    double[] min = limits.minOr(floors(edges));
    double[] max = limits.maxOr(edges.stream().mapToDouble(Edge::max).toArray());
    return IntStream.range(0, max.length)
        .mapToObj(i -> new Edge(edges.get(i).from(), edges.get(i).to(), min[i], max[i]))
        .toList();
  }

  private static double[] floors(List<Edge> edges) {
    return edges.stream().mapToDouble(Edge::min).toArray();
  }

  private static Polyhedron of(
      Items items,
      List<Edge> edges,
      List<Constraint> constraints,
      Circulation network,
      Polyhedron.@Nullable Total total,
      Function<RoundLimits, Polyhedron> limited) {
    int d = edges.size();
    double[] upper =
        network.arcs().stream().limit(d).mapToDouble(Circulation.Arc::capacity).toArray();
    double[] min = floors(edges);
    double[] max = edges.stream().mapToDouble(Edge::max).toArray();
    Bounds.checkOrder(items, min, max);
    Polyhedron set =
        new Polyhedron(
            items,
            min,
            max,
            upper,
            Vectors.filled(d, 1),
            constraints,
            network,
            total,
            limited,
            false,
            null);
    if (Vectors.maxAbs(min) > 0) {
      double[] member = new double[d];
      network.oracle().accept(new double[d], member);
      if (!set.contains(member, 1e-9)) {
        List<String> floored =
            IntStream.range(0, d).filter(i -> min[i] > 0).mapToObj(items::name).toList();
        throw new InvalidInputException(
            "no plan within the other limits gives the minimums of "
                + Text.list(floored)
                + ". Lower them.");
      }
    }
    return set;
  }

  private static Map<String, List<Integer>> positions(
      List<Edge> edges, Function<Edge, String> end) {
    return IntStream.range(0, edges.size())
        .boxed()
        .collect(Collectors.groupingBy(i -> end.apply(edges.get(i))));
  }

  /** Bounds on the sum of some items less the sum of others. */
  private static Constraint balance(
      String label,
      @Nullable List<Integer> plus,
      @Nullable List<Integer> minus,
      double min,
      double max) {
    int added = plus == null ? 0 : plus.size();
    int[] items =
        Stream.of(plus, minus)
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .mapToInt(Integer::intValue)
            .toArray();
    return new Constraint(
        label,
        items,
        IntStream.range(0, items.length).mapToDouble(k -> k < added ? 1 : -1).toArray(),
        min,
        max);
  }

  /** Flow could go round a cycle, and earn, without ever passing from the source to the sink. */
  private static void checkAcyclic(
      Items nodes,
      List<Edge> edges,
      Map<String, List<Integer>> leaving,
      Map<String, List<Integer>> entering) {
    Map<String, Integer> unmet = new LinkedHashMap<>();
    nodes.names().forEach(node -> unmet.put(node, entering.getOrDefault(node, List.of()).size()));
    Deque<String> ready =
        new ArrayDeque<>(
            nodes.names().stream().filter(node -> !entering.containsKey(node)).toList());
    while (!ready.isEmpty()) {
      String node = ready.remove();
      unmet.remove(node);
      for (int edge : leaving.getOrDefault(node, List.of())) {
        if (Objects.equals(unmet.merge(edges.get(edge).to(), -1, Integer::sum), 0)) {
          ready.add(edges.get(edge).to());
        }
      }
    }
    if (unmet.isEmpty()) {
      return;
    }
    // Every node that is left has an edge from another that is, so walking back must come round.
    Set<String> walked = new LinkedHashSet<>();
    String node = unmet.keySet().iterator().next();
    while (walked.add(node)) {
      node =
          requireNonNull(entering.get(node)).stream()
              .map(edge -> edges.get(edge).from())
              .filter(unmet::containsKey)
              .findFirst()
              .orElseThrow();
    }
    List<String> cycle = new ArrayList<>(walked);
    cycle.subList(0, cycle.indexOf(node)).clear();
    Collections.reverse(cycle);
    throw new InvalidInputException(
        "the edges form a cycle through "
            + Text.list(cycle)
            + ", and a flow needs an acyclic graph. Remove one of them.");
  }
}

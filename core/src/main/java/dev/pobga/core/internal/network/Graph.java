package dev.pobga.core.internal.network;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** Agents and their mixing weights, which keep the paper's Assumption 4. Immutable. */
public final class Graph {
  public static final int MAX_AGENTS = 1000;
  public static final int MAX_EDGES = 50_000;

  private static final double ROUNDING = 1e-9;

  private final Items agents;

  /** For each agent, its neighbours' weights by position. Its own is what these leave of 1. */
  private final List<NavigableMap<Integer, Double>> weights;

  private Graph(Items agents, List<NavigableMap<Integer, Double>> weights) {
    this.agents = agents;
    this.weights = weights;
    checkMixes();
  }

  /** Weighs each edge 1 / (1 + the larger degree of its ends). */
  public static Graph metropolis(Items agents, List<int[]> edges) {
    List<NavigableMap<Integer, Double>> weights = linked(agents, edges);
    for (NavigableMap<Integer, Double> row : weights) {
      row.replaceAll((b, none) -> 1.0 / (1 + Math.max(row.size(), weights.get(b).size())));
    }
    return new Graph(agents, weights);
  }

  /**
   * Takes the weights from a square matrix.
   *
   * @param edges where weights may be positive, or null for anywhere
   */
  public static Graph weighted(Items agents, @Nullable List<int[]> edges, double[][] matrix) {
    List<NavigableMap<Integer, Double>> allowed = edges == null ? null : linked(agents, edges);
    List<NavigableMap<Integer, Double>> weights = linked(agents, List.of());
    for (int a = 0; a < agents.size(); a++) {
      String name = Text.quote(agents.name(a));
      if (!(Math.abs(Vectors.sum(matrix[a]) - 1) <= ROUNDING)) {
        throw new InvalidInputException(
            "the weights of agent %s sum to %s. They must sum to 1."
                .formatted(name, Text.number(Vectors.sum(matrix[a]))));
      }
      for (int b = 0; b <= a; b++) {
        String pair = "agents " + Text.quote(agents.name(b)) + " and " + name;
        if (Math.min(matrix[a][b], matrix[b][a]) < 0) {
          throw new InvalidInputException("the weights of " + pair + " must not be negative.");
        }
        if (Math.abs(matrix[a][b] - matrix[b][a]) > ROUNDING) {
          throw new InvalidInputException(
              "%s weigh each other %s and %s. The matrix must be symmetric."
                  .formatted(pair, Text.number(matrix[b][a]), Text.number(matrix[a][b])));
        }
        if (b < a && matrix[a][b] > 0) {
          if (allowed != null && !allowed.get(a).containsKey(b)) {
            throw new InvalidInputException(
                pair + " have a weight but no edge. Add the edge, or make the weight 0.");
          }
          weights.get(a).put(b, matrix[a][b]);
          weights.get(b).put(a, matrix[a][b]);
        }
      }
    }
    return new Graph(agents, weights);
  }

  private static List<NavigableMap<Integer, Double>> linked(Items agents, List<int[]> edges) {
    if (edges.size() > MAX_EDGES) {
      throw new InvalidInputException(
          "a network may have %,d edges, not %,d. Use a sparser graph."
              .formatted(MAX_EDGES, edges.size()));
    }
    List<NavigableMap<Integer, Double>> rows =
        Stream.<NavigableMap<Integer, Double>>generate(TreeMap::new).limit(agents.size()).toList();
    for (int[] edge : edges) {
      if (edge[0] == edge[1]) {
        throw new InvalidInputException(
            "agent " + Text.quote(agents.name(edge[0])) + " has an edge to itself. Remove it.");
      }
      rows.get(edge[0]).put(edge[1], 0.0);
      rows.get(edge[1]).put(edge[0], 0.0);
    }
    return rows;
  }

  /**
   * Beta is below 1 exactly when the graph is connected and its agents do not merely swap states
   * between two sides. Checking that directly takes linear time, and can name the agents.
   */
  private void checkMixes() {
    int[] side = new int[agents.size()];
    side[0] = 1;
    boolean settles = false;
    for (Deque<Integer> open = new ArrayDeque<>(List.of(0)); !open.isEmpty(); ) {
      int a = open.remove();
      settles |= ownWeight(a) > ROUNDING;
      for (int b : weights.get(a).keySet()) {
        settles |= side[b] == side[a];
        if (side[b] == 0) {
          side[b] = -side[a];
          open.add(b);
        }
      }
    }
    if (!onSide(side, 0).isEmpty()) {
      throw new InvalidInputException(
          "no path leads from agent %s to %s, so they could never agree (beta = 1). Add an edge."
              .formatted(Text.quote(agents.name(0)), Text.list(onSide(side, 0))));
    }
    if (!settles) {
      throw new InvalidInputException(
          "agents %s would only swap states with %s (beta = 1). Give some agent a weight on itself."
              .formatted(Text.list(onSide(side, 1)), Text.list(onSide(side, -1))));
    }
  }

  private List<String> onSide(int[] side, int which) {
    return IntStream.range(0, side.length)
        .filter(a -> side[a] == which)
        .mapToObj(agents::name)
        .toList();
  }

  private double ownWeight(int agent) {
    return 1 - weights.get(agent).values().stream().mapToDouble(Double::doubleValue).sum();
  }

  public int edges() {
    return weights.stream().mapToInt(Map::size).sum() / 2;
  }

  public Items agents() {
    return agents;
  }

  /**
   * An agent's neighbours with their weights, in order of name, so that every deployment sums
   * alike.
   */
  public NavigableMap<String, Double> neighbours(String agent) {
    NavigableMap<String, Double> neighbours = new TreeMap<>();
    weights
        .get(agents.indexOf(agent))
        .forEach((b, weight) -> neighbours.put(agents.name(b), weight));
    return neighbours;
  }

  /**
   * The second largest size of an eigenvalue of the weights. The lower, the sooner agents agree.
   */
  public double beta() {
    int n = agents.size();
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    for (int a = 0; a < n; a++) {
      matrix.set(a, a, ownWeight(a));
      for (Map.Entry<Integer, Double> weight : weights.get(a).entrySet()) {
        matrix.set(a, weight.getKey(), weight.getValue());
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, false, true);
    if (!eigen.decompose(matrix)) {
      throw new IllegalStateException("the eigenvalues of the weights did not converge");
    }
    double[] sizes =
        IntStream.range(0, n)
            .mapToDouble(k -> eigen.getEigenvalue(k).getMagnitude())
            .sorted()
            .toArray();
    return n == 1 ? 0 : sizes[n - 2];
  }

  /** A hash that does not depend on the order in which the agents were listed. */
  long hash() {
    long hash = 0;
    for (String agent : agents.names()) {
      for (Map.Entry<String, Double> link : neighbours(agent).entrySet()) {
        hash +=
            SeededRandom.hash(
                agent + "\n" + link.getKey() + "\n" + Double.doubleToLongBits(link.getValue()));
      }
    }
    return hash;
  }
}

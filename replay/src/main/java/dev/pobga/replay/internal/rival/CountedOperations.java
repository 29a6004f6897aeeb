package dev.pobga.replay.internal.rival;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Graph;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import java.util.Map;
import java.util.function.BiConsumer;

/** Does what the paper's Table 1 charges for, and counts it by agent. */
public final class CountedOperations {
  private final RewardModel model;
  private final BiConsumer<double[], double[]> oracle;
  private final BiConsumer<double[], double[]> projection;
  private final int[][] neighbours;
  private final double[][] weights;
  private final long[] gradients;
  private final long[] oracleCalls;
  private long projections;
  private long exchanges;

  public CountedOperations(Spec spec) {
    PlanSet set = spec.set();
    model = spec.netModel();
    oracle = set.warmOracle();
    projection = set.warmProjection(Vectors.filled(set.dimension(), 1));
    int agents = spec.keys().size();
    gradients = new long[agents];
    oracleCalls = new long[agents];
    neighbours = new int[agents][0];
    weights = new double[agents][0];
    for (int a = 0; spec.network() != null && a < agents; a++) {
      Graph graph = spec.network().graph();
      Map<String, Double> near = graph.neighbours(graph.agents().name(a));
      neighbours[a] = near.keySet().stream().mapToInt(graph.agents()::indexOf).toArray();
      weights[a] = near.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  int agents() {
    return gradients.length;
  }

  void gradient(int agent, double[] point, double[] observation, double[] out) {
    gradients[agent]++;
    model.gradient(point, observation, out);
  }

  void maximise(int agent, double[] direction, double[] out) {
    oracleCalls[agent]++;
    oracle.accept(direction, out);
  }

  void project(double[] point, double[] out) {
    projections++;
    projection.accept(point, out);
  }

  /** Each agent sends its vector to its neighbours, and writes the weighted mean of all it has. */
  void mix(double[][] vectors, double[][] out) {
    exchanges++;
    for (int a = 0; a < vectors.length; a++) {
      Vectors.copy(vectors[a], out[a]);
      Vectors.scale(out[a], Math.max(0, 1 - Vectors.sum(weights[a])));
      for (int n = 0; n < neighbours[a].length; n++) {
        Vectors.addScaled(out[a], weights[a][n], vectors[neighbours[a][n]]);
      }
    }
  }

  /** An agent's counts, with its gradients in place of events used. */
  LearnerCounts counts(int agent) {
    return new LearnerCounts(
        gradients[agent], 0, 0, oracleCalls[agent], 0, exchanges * neighbours[agent].length);
  }

  /** The exact projections of all the agents. */
  long projections() {
    return projections;
  }
}

package dev.pobga.core.internal.set;

import java.util.Arrays;

/**
 * What more of a flow's total earns, where the extra is spread over the arcs that have room. In a
 * settled plan every such route returns the same, and their mean is far less noisy than their best.
 */
final class FlowWorth {
  private FlowWorth() {}

  /** The gain for each unit, when the plan carries {@code carried + more}; 0 if it cannot. */
  static double of(ArcGraph graph, double[] plan, double[] slopes, double carried, double more) {
    double[] least = graph.least.clone();
    double[] most = graph.most.clone();
    least[graph.source] = carried + more;
    most[graph.source] = carried + more;
    double[] amounts = new double[graph.arcs()];
    Arrays.setAll(amounts, arc -> plan[graph.item[arc]]);
    FlowRepair repair = new FlowRepair(graph, least, most);
    if (!repair.apply(amounts)) {
      return 0;
    }
    double gain = 0;
    for (int arc = 0; arc < amounts.length; arc++) {
      gain += slopes[graph.item[arc]] * (repair.repaired()[arc] - amounts[arc]);
    }
    return Math.max(0, gain / more);
  }
}

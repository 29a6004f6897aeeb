package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A set whose items are arcs of a network. Further arcs lead the flow back round.
 *
 * @param nodes how many nodes there are
 * @param arcs the items' arcs in order, and then the others
 * @param floors the least that each item's arc carries
 * @param fillsLast whether the last arc must carry all that it can
 */
record Circulation(int nodes, List<Arc> arcs, double[] floors, boolean fillsLast)
    implements Solver {
  /** An arc with a finite capacity. */
  record Arc(int from, int to, double capacity) {}

  @Override
  public BiConsumer<double[], double[]> oracle() {
    List<Arc> above = new ArrayList<>();
    for (int i = 0; i < floors.length; i++) {
      above.add(beside(i, Math.max(0, arcs.get(i).capacity() - floors[i])));
    }
    return oracle(floors, IntStream.range(0, floors.length).toArray(), above);
  }

  @Override
  public double[] maximise(Pieces pieces) {
    return maximise(floors, pieces);
  }

  /** Each piece becomes an arc beside the others of its item. */
  @Override
  public double[] maximise(double[] least, Pieces pieces) {
    List<Arc> split = new ArrayList<>();
    IntStream.Builder owners = IntStream.builder();
    for (int i = 0; i < least.length; i++) {
      for (double length : pieces.lengths()[i]) {
        split.add(beside(i, length));
        owners.add(i);
      }
    }
    double[] plan = new double[least.length];
    oracle(least, owners.build().toArray(), split)
        .accept(Arrays.stream(pieces.slopes()).flatMapToDouble(Arrays::stream).toArray(), plan);
    return plan;
  }

  private Arc beside(int item, double capacity) {
    return new Arc(arcs.get(item).from(), arcs.get(item).to(), capacity);
  }

  /**
   * Takes a slope for each part above the floors. A floor is one more arc, which is filled first.
   */
  private BiConsumer<double[], double[]> oracle(double[] least, int[] owners, List<Arc> parts) {
    int[] floored = IntStream.range(0, least.length).filter(i -> least[i] > 0).toArray();
    List<Arc> all = new ArrayList<>(parts);
    Arrays.stream(floored).forEach(i -> all.add(beside(i, least[i])));
    all.addAll(arcs.subList(least.length, arcs.size()));
    NetworkSimplex simplex =
        new NetworkSimplex(
            nodes,
            all.stream().mapToInt(Arc::from).toArray(),
            all.stream().mapToInt(Arc::to).toArray(),
            all.stream().mapToDouble(Arc::capacity).toArray());
    double[] profit = new double[all.size()];
    // More than any cycle can lose, as each of its arcs is scaled to at most 1.
    profit[profit.length - 1] = fillsLast ? nodes + 1 : 0;
    Arrays.fill(profit, owners.length, owners.length + floored.length, 2 * (nodes + 1));
    return (slopes, out) -> {
      double steepest = Math.max(Vectors.maxAbs(slopes), Double.MIN_NORMAL);
      for (int k = 0; k < owners.length; k++) {
        profit[k] = slopes[k] / steepest;
      }
      double[] flows = simplex.maximise(profit);
      Arrays.fill(out, 0);
      for (int k = 0; k < owners.length + floored.length; k++) {
        out[k < owners.length ? owners[k] : floored[k - owners.length]] += flows[k];
      }
    };
  }
}

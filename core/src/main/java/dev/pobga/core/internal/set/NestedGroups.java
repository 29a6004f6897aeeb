package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Solves over a budget whose nested groups have floors as well as caps. Each floor, from the
 * innermost out, takes the best pieces of its own items, and then the pieces that gain are taken in
 * order. That is exact, since a floor takes the same money from the outer caps whichever items meet
 * it.
 *
 * @param tree the groups and the total
 * @param least the least that all items may cost together
 * @param lower each item's floor
 * @param upper its finite cap
 * @param cost what one unit of it costs
 */
record NestedGroups(CapTree tree, double least, double[] lower, double[] upper, double[] cost)
    implements Solver {
  @Override
  public BiConsumer<double[], double[]> oracle() {
    return (direction, out) -> {
      int[] owners = IntStream.range(0, out.length).toArray();
      Vectors.copy(greedy(lower, owners, upper, direction), out);
    };
  }

  @Override
  public double[] maximise(Pieces pieces) {
    return maximise(lower, pieces);
  }

  @Override
  public double[] maximise(double[] floors, Pieces pieces) {
    double[] slopes = Arrays.stream(pieces.slopes()).flatMapToDouble(Arrays::stream).toArray();
    int[] owners = new int[slopes.length];
    double[] ends = new double[slopes.length];
    for (int i = 0, at = 0; i < floors.length; i++) {
      double end = floors[i];
      for (double length : pieces.lengths()[i]) {
        end += length;
        owners[at] = i;
        ends[at++] = end;
      }
    }
    return greedy(floors, owners, ends, slopes);
  }

  private double[] greedy(double[] floors, int[] owners, double[] ends, double[] slopes) {
    Ranking ranking = new Ranking(owners.length);
    for (int p = 0; p < owners.length; p++) {
      ranking.add(p, slopes[p] / cost[owners[p]]);
    }
    int[] order = IntStream.generate(ranking::take).limit(owners.length).toArray();
    double[] plan = floors.clone();
    List<Cap> caps = tree.caps();
    double[] left = caps.stream().mapToDouble(cap -> cap.max() - cap.spend(plan, cost)).toArray();
    RemainingCaps remaining = new RemainingCaps(tree, cost, upper, plan, left);
    for (int c = 0; c < caps.size(); c++) {
      Cap cap = caps.get(c);
      double missing = (c == caps.size() - 1 ? least : cap.min()) - cap.spend(plan, cost);
      for (int k = 0; k < order.length && missing > 0; k++) {
        int i = owners[order[k]];
        if (Arrays.binarySearch(cap.items(), i) >= 0) {
          double before = plan[i];
          remaining.raise(i, Math.min(ends[order[k]], before + missing / cost[i]));
          missing -= cost[i] * (plan[i] - before);
        }
      }
    }
    for (int k = 0; k < order.length && slopes[order[k]] > 0; k++) {
      remaining.raise(owners[order[k]], ends[order[k]]);
    }
    return plan;
  }
}

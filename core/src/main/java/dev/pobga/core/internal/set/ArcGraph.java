package dev.pobga.core.internal.set;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An assignment or a flow as arrays: each item is an arc with bounds, and each node has limits on
 * its net outflow. Nodes are numbered so that every arc leads to a later one, and the arcs that
 * leave a node lie together. Nothing here changes once it is built.
 */
final class ArcGraph {
  final int nodes;
  final int source;

  /** The arcs that leave node v are those from {@code first[v]} to before {@code first[v + 1]}. */
  final int[] first;

  /** The arcs that enter each node, which {@code firstEntering} indexes in the same way. */
  final int[] entering;

  final int[] firstEntering;

  // By arc.
  final int[] item;
  final int[] tail;
  final int[] head;
  final double[] low;
  final double[] high;

  // By node: the limits on its net outflow, and its largest arc, which tolerances are relative to.
  final double[] least;
  final double[] most;
  final double[] size;

  ArcGraph(Circulation network) {
    nodes = network.nodes();
    List<Circulation.Arc> arcs = network.arcs();
    int items = network.floors().length;
    int[] place = places(nodes, arcs.subList(0, items));
    first = new int[nodes + 1];
    firstEntering = new int[nodes + 1];
    for (int i = 0; i < items; i++) {
      first[place[arcs.get(i).from()] + 1]++;
      firstEntering[place[arcs.get(i).to()] + 1]++;
    }
    for (int v = 0; v < nodes; v++) {
      first[v + 1] += first[v];
      firstEntering[v + 1] += firstEntering[v];
    }
    item = new int[items];
    entering = new int[items];
    tail = new int[items];
    head = new int[items];
    low = new double[items];
    high = new double[items];
    size = new double[nodes];
    int[] next = first.clone();
    int[] nextEntering = firstEntering.clone();
    for (int i = 0; i < items; i++) {
      int arc = next[place[arcs.get(i).from()]]++;
      tail[arc] = place[arcs.get(i).from()];
      item[arc] = i;
      head[arc] = place[arcs.get(i).to()];
      entering[nextEntering[head[arc]]++] = arc;
      low[arc] = network.floors()[i];
      high[arc] = Math.max(low[arc], arcs.get(i).capacity());
      size[tail[arc]] = Math.max(size[tail[arc]], high[arc]);
      size[head[arc]] = Math.max(size[head[arc]], high[arc]);
    }
    least = new double[nodes];
    most = new double[nodes];
    for (Circulation.Arc back : arcs.subList(items, arcs.size())) {
      least[place[back.from()]] -= back.capacity();
      most[place[back.to()]] += back.capacity();
    }
    Circulation.Arc last = arcs.get(arcs.size() - 1);
    source = place[last.to()];
    if (network.fillsLast()) {
      least[source] = last.capacity();
    }
    // The other nodes' limits imply the sink's.
    least[place[last.from()]] = Double.NEGATIVE_INFINITY;
    most[place[last.from()]] = Double.POSITIVE_INFINITY;
    closeDeadEnds();
  }

  int arcs() {
    return item.length;
  }

  /** Each node's place in a breadth-first topological order, which keeps neighbours close. */
  private static int[] places(int nodes, List<Circulation.Arc> arcs) {
    int[] unmet = new int[nodes];
    int[] firstOut = new int[nodes];
    int[] nextOut = new int[arcs.size()];
    Arrays.fill(firstOut, -1);
    for (int i = arcs.size() - 1; i >= 0; i--) {
      unmet[arcs.get(i).to()]++;
      nextOut[i] = firstOut[arcs.get(i).from()];
      firstOut[arcs.get(i).from()] = i;
    }
    int[] ready = IntStream.range(0, nodes).filter(node -> unmet[node] == 0).toArray();
    int[] order = Arrays.copyOf(ready, nodes);
    int[] place = new int[nodes];
    int placed = ready.length;
    for (int at = 0; at < nodes; at++) {
      place[order[at]] = at;
      for (int i = firstOut[order[at]]; i >= 0; i = nextOut[i]) {
        if (--unmet[arcs.get(i).to()] == 0) {
          order[placed++] = arcs.get(i).to();
        }
      }
    }
    return place;
  }

  /** An arc can carry nothing if nothing can reach its tail, or nothing can leave its head. */
  private void closeDeadEnds() {
    boolean[] fed = new boolean[nodes];
    for (int v = 0; v < nodes; v++) {
      for (int arc = first[v]; arc < first[v + 1]; arc++) {
        high[arc] = fed[v] || most[v] > 0 ? high[arc] : low[arc];
        fed[head[arc]] |= high[arc] > 0;
      }
    }
    boolean[] drained = new boolean[nodes];
    for (int v = nodes - 1; v >= 0; v--) {
      for (int arc = first[v]; arc < first[v + 1]; arc++) {
        high[arc] = drained[head[arc]] || least[head[arc]] < 0 ? high[arc] : low[arc];
        drained[v] |= high[arc] > 0;
      }
    }
  }
}

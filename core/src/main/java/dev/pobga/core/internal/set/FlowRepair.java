package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * Turns amounts that keep their bounds, and nearly keep the nodes' limits, into a member. One pass
 * from the first node to the last fits what leaves each node to what reaches it. What a node cannot
 * pass on is handed back to the nodes that feed it if their limits allow, as an assignment's rows'
 * do. Otherwise it takes the shortest detour to a node that the pass has yet to reach.
 */
final class FlowRepair {
  /** A node may miss its limits by this share of its size, which is rounding error. */
  private static final double KEPT = 1e-11;

  /** The searches for detours may look at this many times the graph's arcs, and then give up. */
  private static final int SEARCH_WORK = 32;

  private static final int UNSEEN = -1;

  private final ArcGraph graph;
  private final double[] least;
  private final double[] most;
  private final double[] repaired;

  /** Each node's net outflow, which lacks its own arcs until the pass reaches it. */
  private final double[] net;

  /** The arc by which a search reached each node. */
  private final int[] via;

  private final int[] queue;
  private int queued;
  private int workLeft;

  /** Repairs toward these limits on each node's net outflow. */
  FlowRepair(ArcGraph graph, double[] least, double[] most) {
    this.graph = graph;
    this.least = least;
    this.most = most;
    repaired = new double[graph.arcs()];
    net = new double[graph.nodes];
    via = new int[graph.nodes];
    Arrays.fill(via, UNSEEN);
    queue = new int[graph.nodes];
  }

  /** The last repair's amounts, by arc. */
  double[] repaired() {
    return repaired;
  }

  /** Repairs amounts that are given by arc, and says whether the result is a member. */
  boolean apply(double[] amounts) {
    Arrays.fill(net, 0);
    workLeft = SEARCH_WORK * graph.arcs();
    for (int v = 0; v < graph.nodes; v++) {
      passOn(v, amounts);
      if (missing(v) > KEPT * graph.size[v]) {
        handBack(v);
      }
      while (!(Math.abs(missing(v)) <= KEPT * graph.size[v])) {
        if (workLeft <= 0 || !detour(v)) {
          return false;
        }
      }
    }
    return true;
  }

  /** How far a node's net outflow has to rise to keep its limits. */
  private double missing(int v) {
    return Vectors.clamp(net[v], least[v], most[v]) - net[v];
  }

  /** Arcs move in proportion to their distance from the nearer bound, so those on one stay. */
  private void passOn(int v, double[] amounts) {
    int[] head = graph.head;
    double[] low = graph.low;
    double[] high = graph.high;
    int start = graph.first[v];
    int end = graph.first[v + 1];
    double outflow = 0;
    double room = 0;
    for (int arc = start; arc < end; arc++) {
      outflow += amounts[arc];
      repaired[arc] = Math.min(amounts[arc] - low[arc], high[arc] - amounts[arc]);
      room += repaired[arc];
    }
    net[v] += outflow;
    double change = missing(v);
    if (Math.abs(change) > room) {
      room = 0;
      for (int arc = start; arc < end; arc++) {
        repaired[arc] = change > 0 ? high[arc] - amounts[arc] : amounts[arc] - low[arc];
        room += repaired[arc];
      }
    }
    double share = room > 0 ? Vectors.clamp(change / room, -1, 1) : 0;
    for (int arc = start; arc < end; arc++) {
      repaired[arc] = amounts[arc] + share * repaired[arc];
      net[head[arc]] -= repaired[arc];
    }
    net[v] += share * room;
  }

  private void handBack(int v) {
    int[] entering = graph.entering;
    int start = graph.firstEntering[v];
    int end = graph.firstEntering[v + 1];
    double room = 0;
    for (int k = start; k < end; k++) {
      room += returnable(entering[k]);
    }
    if (room > 0) {
      double share = Math.min(1, missing(v) / room);
      double returned = 0;
      for (int k = start; k < end; k++) {
        double part = share * returnable(entering[k]);
        repaired[entering[k]] -= part;
        net[graph.tail[entering[k]]] -= part;
        returned += part;
      }
      net[v] += returned;
    }
  }

  private double returnable(int arc) {
    int tail = graph.tail[arc];
    return Math.max(0, Math.min(repaired[arc] - graph.low[arc], net[tail] - least[tail]));
  }

  /** Sends what it can of the node's miss along one shortest path, if there is any. */
  private boolean detour(int v) {
    double sign = Math.signum(missing(v));
    int end = search(v, sign);
    if (end != UNSEEN) {
      double sent = Math.min(Math.abs(missing(v)), slack(end, v, sign));
      for (int node = end; node != v; node = across(via[node], node)) {
        sent = Math.min(sent, room(via[node], node, sign));
      }
      for (int node = end; node != v; node = across(via[node], node)) {
        repaired[via[node]] += graph.head[via[node]] == node ? sign * sent : -sign * sent;
      }
      net[v] += sign * sent;
      net[end] -= sign * sent;
    }
    for (int k = 0; k < queued; k++) {
      via[queue[k]] = UNSEEN;
    }
    return end != UNSEEN;
  }

  /** Searches breadth first for a node that can take flow from v, or give it if the sign is -1. */
  private int search(int v, double sign) {
    double tiny = KEPT / 100 * graph.size[v];
    queue[0] = v;
    queued = 1;
    via[v] = graph.arcs();
    for (int at = 0; at < queued; at++) {
      int node = queue[at];
      if (at > 0 && slack(node, v, sign) > tiny) {
        return node;
      }
      for (int arc = graph.first[node]; arc < graph.first[node + 1]; arc++) {
        reach(arc, graph.head[arc], sign, tiny);
      }
      for (int k = graph.firstEntering[node]; k < graph.firstEntering[node + 1]; k++) {
        reach(graph.entering[k], graph.tail[graph.entering[k]], sign, tiny);
      }
    }
    return UNSEEN;
  }

  private void reach(int arc, int node, double sign, double tiny) {
    workLeft--;
    if (via[node] == UNSEEN && room(arc, node, sign) > tiny) {
      via[node] = arc;
      queue[queued++] = node;
    }
  }

  /** How much a node can take while the pass is at v. One that comes later can take anything. */
  private double slack(int node, int v, double sign) {
    if (node > v) {
      return Double.POSITIVE_INFINITY;
    }
    return sign > 0 ? net[node] - least[node] : most[node] - net[node];
  }

  /** How much more can go along an arc toward one of its ends, or from it if the sign is -1. */
  private double room(int arc, int toward, double sign) {
    return (graph.head[arc] == toward) == (sign > 0)
        ? graph.high[arc] - repaired[arc]
        : repaired[arc] - graph.low[arc];
  }

  private int across(int arc, int node) {
    return graph.head[arc] == node ? graph.tail[arc] : graph.head[arc];
  }
}

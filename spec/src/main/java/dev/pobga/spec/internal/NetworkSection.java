package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.network.Graph;
import dev.pobga.core.internal.network.GraphShape;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.set.PlanSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code network}. */
final class NetworkSection {
  private static final long DEFAULT_WAIT_MS = 2000;

  private NetworkSection() {}

  static @Nullable Network read(Node network, PlanSet set) {
    if (!network.isGiven()) {
      return null;
    }
    network.allowing("agents", "topology", "edges", "weights", "mode", "wait", "remote");
    Items agents = agents(network.get("agents").required("agents: 4"));
    boolean sync = network.get("mode").choice("async", "sync").equals("sync");
    if (sync) {
      network.get("wait").refuse("in sync mode an agent waits for as long as it takes. Remove it.");
    }
    Map<String, String> remote = new TreeMap<>();
    network
        .get("remote")
        .map()
        .forEach(
            (agent, peer) -> remote.put(agents.name(indexOf(peer, agent, agents)), peer.name()));
    return Network.of(
        graph(network, agents), sync, network.get("wait").millisOr(DEFAULT_WAIT_MS), remote, set);
  }

  private static Items agents(Node node) {
    if (!node.isList()) {
      return new Items(
          IntStream.rangeClosed(1, node.countOr(1, Graph.MAX_AGENTS))
              .mapToObj(Integer::toString)
              .toList());
    }
    List<String> names = node.list().stream().map(Node::keyName).toList();
    if (names.isEmpty() || names.size() > Graph.MAX_AGENTS) {
      throw node.error("a network has 1 to %,d agents.".formatted(Graph.MAX_AGENTS));
    }
    return node.checking(() -> new Items(names));
  }

  private static Graph graph(Node network, Items agents) {
    Node weights = network.get("weights");
    boolean shaped = network.get("edges").isGiven() || network.get("topology").isGiven();
    List<int[]> edges = edges(network, agents);
    if (!weights.isList()) {
      weights.choice("metropolis");
      return network.checking(() -> Graph.metropolis(agents, edges));
    }
    double[][] matrix =
        weights.list().stream()
            .map(row -> row.list().stream().mapToDouble(Node::signed).toArray())
            .toArray(double[][]::new);
    if (matrix.length != agents.size()
        || Arrays.stream(matrix).anyMatch(row -> row.length != agents.size())) {
      throw weights.error(
          "give a row for each of the %d agents, with a weight for each.".formatted(agents.size()));
    }
    return weights.checking(() -> Graph.weighted(agents, shaped ? edges : null, matrix));
  }

  private static List<int[]> edges(Node network, Items agents) {
    Node edges = network.get("edges");
    if (!edges.isGiven()) {
      return network.get("topology").constant(GraphShape.class).edges(agents.size());
    }
    network.get("topology").refuse("give either a topology or edges, not both.");
    List<int[]> pairs = new ArrayList<>();
    for (Node edge : edges.list()) {
      List<Node> ends =
          edge.isMap()
              ? List.of(edge.allowing("from", "to").get("from"), edge.get("to"))
              : edge.list();
      if (ends.size() != 2) {
        throw edge.error("an edge is two agents, as in [north, south].");
      }
      pairs.add(ends.stream().mapToInt(end -> indexOf(end, end.name(), agents)).toArray());
    }
    return pairs;
  }

  private static int indexOf(Node place, String agent, Items agents) {
    return place.indexOf(agent, agents, "an agent");
  }
}

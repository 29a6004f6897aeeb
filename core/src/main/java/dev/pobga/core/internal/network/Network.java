package dev.pobga.core.internal.network;

import dev.pobga.core.internal.set.PlanSet;
import java.util.List;
import java.util.Map;

/**
 * A spec's {@code network} section.
 *
 * @param graph the agents and their weights
 * @param sync whether each block waits for the neighbours' states, as in the paper
 * @param waitMs in async mode, how long an agent holds its events for a neighbour that is behind
 * @param remote the peer that runs each agent of another deployment
 * @param terms a hash of what agents must agree on in order to mix: items, set and graph
 */
public record Network(
    Graph graph, boolean sync, long waitMs, Map<String, String> remote, long terms) {
  public static Network of(
      Graph graph, boolean sync, long waitMs, Map<String, String> remote, PlanSet set) {
    return new Network(graph, sync, waitMs, remote, set.hash() + graph.hash());
  }

  /** The agents that this deployment runs. */
  public List<String> localAgents() {
    return graph.agents().names().stream().filter(agent -> !remote.containsKey(agent)).toList();
  }

  /** The Kafka key of one of a learner's agents. */
  public static String key(String learner, String agent) {
    return learner + "@" + agent;
  }

  /** The learner that a key belongs to. */
  public static String learnerOf(String key) {
    int at = key.indexOf('@');
    return at < 0 ? key : key.substring(0, at);
  }

  /** The agent that an agent's key names. */
  public static String agentOf(String key) {
    return key.substring(key.indexOf('@') + 1);
  }
}

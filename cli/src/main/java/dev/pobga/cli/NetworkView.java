package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network as {@code show} prints it.
 *
 * @param spec its spec
 * @param network the spec's network
 * @param views the network's own key, and those of the agents that run here
 */
record NetworkView(Spec spec, Network network, List<LearnerView> views) {
  private static final int MOST_COLUMNS = 8;

  private List<LearnerView> agents() {
    List<String> keys = spec.keys();
    return views.stream()
        .filter(view -> keys.contains(view.key()))
        .sorted(Comparator.comparingInt(view -> keys.indexOf(view.key())))
        .toList();
  }

  Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = views.get(0).toJson();
    json.put("mode", network.sync() ? "sync" : "async");
    json.put("beta", network.graph().beta());
    json.put("remote", network.remote());
    json.put("agents", agents().stream().map(LearnerView::toJson).toList());
    return json;
  }

  void print(PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%s: %,d agents in %s mode, beta %.4f%n",
        spec.learner(),
        spec.keys().size(),
        network.sync() ? "sync" : "async",
        network.graph().beta());
    network
        .remote()
        .forEach(
            (agent, peer) ->
                out.println("Agent " + agent + " runs at peer " + Text.quote(peer) + "."));
    out.println();
    LearnerView.printList(Stream.concat(Stream.of(views.get(0)), agents().stream()).toList(), out);
    Map<String, Map<String, Double>> plans = new LinkedHashMap<>();
    for (LearnerView view : agents()) {
      if (view.decision() != null && plans.size() < MOST_COLUMNS) {
        plans.put(Network.agentOf(view.key()), view.decision().amounts());
      }
    }
    Table table = new Table("plan of agent", plans.keySet());
    for (String item : spec.items().names()) {
      table.row(
          item, plans.values().stream().map(plan -> plan.getOrDefault(item, Double.NaN)).toList());
    }
    out.println();
    table.print(out);
  }
}

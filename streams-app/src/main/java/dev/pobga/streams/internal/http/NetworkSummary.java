package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.network.Network;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.QuestionClient;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.state.History;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A network's graph, with how each agent stands and how far their plans are apart. */
final class NetworkSummary {
  private static final Duration FOR_PLANS = Duration.ofSeconds(2);

  private NetworkSummary() {}

  static Map<String, @Nullable Object> of(Backend backend, String learner, Fields network) {
    Map<String, @Nullable Object> peers = network.object("remote").map();
    List<String> here =
        network.texts("agents").stream()
            .filter(agent -> !peers.containsKey(agent))
            .map(agent -> Network.key(learner, agent))
            .toList();
    Map<String, Map<String, Double>> plans = plans(backend.inquiries(), here);
    Map<String, DoubleSummaryStatistics> byItem = new LinkedHashMap<>();
    plans
        .values()
        .forEach(
            plan ->
                plan.forEach(
                    (item, amount) ->
                        byItem
                            .computeIfAbsent(item, none -> new DoubleSummaryStatistics())
                            .accept(amount)));

    List<Object> agents = new ArrayList<>();
    Set<String> silent = new TreeSet<>();
    for (String agent : network.texts("agents")) {
      String key = Network.key(learner, agent);
      Fields status = backend.board().status(key);
      Map<String, Double> plan = plans.get(key);
      if (status != null) {
        status.map().remove("curves");
        silent.addAll(status.texts("silent"));
      }
      agents.add(
          Json.object(
              "agent",
              agent,
              "peer",
              peers.get(agent),
              "from_mean",
              plan == null ? null : fromMean(plan, byItem),
              "status",
              status == null ? null : status.map()));
    }
    return Json.object(
        "mode",
        network.text("mode"),
        "agents",
        agents,
        "edges",
        network.map().get("edges"),
        "silent",
        silent,
        "disagreement",
        plans.size() < 2
            ? null
            : byItem.values().stream()
                .mapToDouble(each -> each.getMax() - each.getMin())
                .max()
                .orElse(0));
  }

  /** The plans without jitter, of the agents whose owners answer soon. */
  private static Map<String, Map<String, Double>> plans(
      QuestionClient inquiries, List<String> keys) {
    RequestDeadline patience = new RequestDeadline(FOR_PLANS);
    List<CompletableFuture<Fields>> asked =
        keys.stream()
            .filter(key -> inquiries.decision(key) == null)
            .map(
                key ->
                    inquiries.ask(key, Question.Subject.DECISION, History.Span.last(1), patience))
            .toList();
    patience.until(() -> asked.stream().allMatch(Future::isDone));
    Map<String, Map<String, Double>> plans = new HashMap<>();
    for (String key : keys) {
      byte[] json = inquiries.decision(key);
      if (json != null) {
        Fields decision = Json.read(json);
        plans.put(key, decision.numbers(decision.numbers("base").isEmpty() ? "amounts" : "base"));
      }
    }
    return plans;
  }

  private static double fromMean(
      Map<String, Double> plan, Map<String, DoubleSummaryStatistics> byItem) {
    return plan.entrySet().stream()
        .mapToDouble(
            entry ->
                Math.abs(
                    entry.getValue() - requireNonNull(byItem.get(entry.getKey())).getAverage()))
        .max()
        .orElse(0);
  }
}

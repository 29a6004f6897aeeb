package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.query.Answer;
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

/**
 * A network's graph, with how each agent stands and how far their plans are apart.
 *
 * @param disagreement the widest gap between two agents' amounts for an item
 */
record NetworkSummary(
    String mode,
    List<Agent> agents,
    List<List<Integer>> edges,
    Set<String> silent,
    @Nullable Double disagreement) {
  private static final Duration FOR_PLANS = Duration.ofSeconds(2);

  record Agent(
      String agent, @Nullable String peer, @Nullable Double fromMean, @Nullable Status status) {}

  static NetworkSummary of(Backend backend, String learner, Answer.NetworkGraph network) {
    List<String> here =
        network.localAgents().stream().map(agent -> Network.key(learner, agent)).toList();
    Map<String, Map<String, Double>> plans = plans(backend.questions(), here);
    Map<String, DoubleSummaryStatistics> byItem = new LinkedHashMap<>();
    for (Map<String, Double> plan : plans.values()) {
      plan.forEach(
          (item, amount) ->
              byItem.computeIfAbsent(item, none -> new DoubleSummaryStatistics()).accept(amount));
    }
    List<Agent> agents = new ArrayList<>();
    Set<String> silent = new TreeSet<>();
    for (String agent : network.agents()) {
      String key = Network.key(learner, agent);
      Status status = backend.statuses().status(key);
      Map<String, Double> plan = plans.get(key);
      if (status != null && status.silent() != null) {
        silent.addAll(status.silent());
      }
      agents.add(
          new Agent(
              agent,
              network.remote().get(agent),
              plan == null ? null : fromMean(plan, byItem),
              status));
    }
    double widest =
        byItem.values().stream().mapToDouble(each -> each.getMax() - each.getMin()).max().orElse(0);
    return new NetworkSummary(
        network.mode(), agents, network.edges(), silent, plans.size() < 2 ? null : widest);
  }

  /** The plans without jitter, of the agents whose owners answer soon. */
  private static Map<String, Map<String, Double>> plans(
      QuestionClient questions, List<String> keys) {
    RequestDeadline deadline = new RequestDeadline(FOR_PLANS);
    List<CompletableFuture<Answer>> asked =
        keys.stream()
            .filter(key -> questions.decision(key) == null)
            .map(
                key ->
                    questions.ask(
                        key, Question.Subject.DECISION, History.Span.last(1), "", deadline))
            .toList();
    deadline.until(() -> asked.stream().allMatch(Future::isDone));
    Map<String, Map<String, Double>> plans = new HashMap<>();
    for (String key : keys) {
      byte[] json = questions.decision(key);
      if (json != null) {
        plans.put(key, PublishedDecision.decode(json).basePlan());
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

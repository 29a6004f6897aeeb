package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.producers.internal.kafka.Sender;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns one learner's rounds into events, waiting for its decisions where it must. */
final class RoundSender {
  /**
   * The most events sent ahead of an agent's decisions, which keeps its hold queue from filling.
   */
  private static final long MOST_AHEAD = 20_000;

  private final Playback playback;
  private final Spec spec;
  private final String @Nullable [] names;
  private final List<String> keys;
  private final Set<String> local;
  private final long blocksAhead;
  private final @Nullable LogIds ids;

  /** For each agent, where it goes on. */
  private final List<LogSender.Resumption> resumptions;

  /** For each agent, the number of its latest round. */
  private final long[] numbers;

  private final long[] taken;
  private final @Nullable PlanInForce[] inForce;

  RoundSender(LogSender.Target target, Map<String, LogSender.Resumption> resumptions) {
    playback = target.playback().get();
    ids = target.ids();
    spec = playback.spec();
    names = target.revised() ? spec.items().names().toArray(String[]::new) : null;
    keys = spec.keys();
    this.resumptions =
        keys.stream()
            .map(
                key ->
                    resumptions.getOrDefault(
                        key, new LogSender.Resumption(ids == null ? 0 : ids.leftOut(key), 0)))
            .toList();
    local = Set.copyOf(spec.localKeys());
    blocksAhead = playback.isClosedLoop() ? 0 : Math.max(1, MOST_AHEAD / spec.algorithm().block());
    numbers = new long[keys.size()];
    taken = new long[keys.size()];
    inForce = new PlanInForce[keys.size()];
  }

  /** Whether sending needs the learner's decisions. */
  boolean isPaced() {
    return playback.isClosedLoop() || (spec.network() != null && spec.algorithm().every() == null);
  }

  Playback playback() {
    return playback;
  }

  /** Whether the round is for a key that this deployment runs. */
  boolean isLocal(AgentRound next) {
    return local.contains(keys.get(next.agent()));
  }

  /** Numbers the round, and says whether its key has had it. Call it once, before {@link #send}. */
  boolean skips(AgentRound next) {
    return ++numbers[next.agent()] <= resumptions.get(next.agent()).used();
  }

  /** The round's block, counting the one that was open when sending began as the first. */
  private long blockOf(AgentRound next) {
    LogSender.Resumption from = resumptions.get(next.agent());
    int size = spec.algorithm().block();
    return from.used() == 0
        ? next.block()
        : (Math.min(from.pending(), size - 1) + numbers[next.agent()] - from.used() - 1) / size + 1;
  }

  void send(AgentRound next, @Nullable DecisionQueues decisions, Sender sender) {
    int agent = next.agent();
    if (decisions != null && taken[agent] < blockOf(next) - blocksAhead) {
      inForce[agent] = decisions.next(keys.get(agent));
      taken[agent]++;
    }
    Event event = playback.feedback(next.round(), inForce[agent]);
    if (ids != null) {
      long number = numbers[agent];
      event =
          event.withId((keys.size() == 1 ? ids.firstPlaceOf(number) : ids.placeOf(number)).id());
    }
    sender.send(keys.get(agent), spec.feedback(), names == null ? event : event.named(names));
  }
}

package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.producers.internal.kafka.Sender;
import java.util.List;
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
  private final long[] taken;
  private final @Nullable PlanInForce[] inForce;

  /**
   * Starts before the first round.
   *
   * @param revised whether the learner may have other items, or have had them, so that values must
   *     go by name
   */
  RoundSender(Playback playback, boolean revised) {
    this.playback = playback;
    spec = playback.spec();
    names = revised ? spec.items().names().toArray(String[]::new) : null;
    keys = spec.keys();
    local = Set.copyOf(spec.localKeys());
    blocksAhead = playback.isClosedLoop() ? 0 : Math.max(1, MOST_AHEAD / spec.algorithm().block());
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

  void send(AgentRound next, @Nullable DecisionQueues decisions, Sender sender) {
    int agent = next.agent();
    if (decisions != null && taken[agent] < next.block() - blocksAhead) {
      inForce[agent] = decisions.next(keys.get(agent));
      taken[agent]++;
    }
    Event event = playback.feedback(next.round(), inForce[agent]);
    sender.send(keys.get(agent), spec.feedback(), names == null ? event : event.named(names));
  }
}

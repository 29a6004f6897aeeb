package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.logs.internal.playback.PlanInForce;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Drives the state machines directly. No time passes, so {@code max_wait} closes no block. Messages
 * are delivered between blocks, which keeps a network in lockstep in either mode.
 */
public final class LocalDriver implements LearnerDriver {
  private final List<Learner> learners = new ArrayList<>();
  private final Deque<Runnable> post = new ArrayDeque<>();

  public LocalDriver(Spec spec) {
    this(spec, Map.of());
  }

  /** Starts each key from what its history taught, if anything. */
  public LocalDriver(Spec spec, Map<String, byte[]> lessons) {
    Outputs outputs =
        new Outputs() {
          @Override
          public void decided(Learner learner) {}

          @Override
          public void sent(Spec from, String neighbour, AgentState message) {
            int agent = requireNonNull(spec.network()).graph().agents().indexOf(neighbour);
            post.add(() -> learners.get(agent).receive(message, 0));
          }
        };
    spec.keys()
        .forEach(
            key ->
                learners.add(
                    Learner.create(spec, key, new Pages.InMemory(), outputs, 0, lessons.get(key))));
  }

  @Override
  public PlanInForce next(int agent) {
    while (!post.isEmpty()) {
      post.remove().run();
    }
    return PlanInForce.of(learners.get(agent));
  }

  @Override
  public void feed(int agent, Event event) {
    learners.get(agent).accept(event, 0);
  }

  @Override
  public List<LearnerCounts> tallies(long[] used) {
    return learners.stream().map(Learner::tally).toList();
  }
}

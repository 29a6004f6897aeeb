package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.logs.internal.playback.PlanInForce;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Drives the state machines directly, on a virtual clock. Time passes only in {@link #advanceTo},
 * and while {@link #next} waits for a deadline. Messages are delivered between blocks, which keeps
 * a network in lockstep in either mode.
 */
public final class LocalDriver implements LearnerDriver, ScheduleDriver {
  private final List<Learner> learners = new ArrayList<>();
  private final Deque<Runnable> deliveries = new ArrayDeque<>();

  /** For each agent, the block whose decision {@link #next} last gave. */
  private final long[] taken;

  private long now;

  /**
   * Creates the learners.
   *
   * @param initialStates what pretraining gave each key, if anything
   * @param start the clock's first time, in milliseconds since 1970
   */
  public LocalDriver(Spec spec, Map<String, byte[]> initialStates, long start) {
    now = start;
    taken = new long[spec.keys().size()];
    Outputs outputs =
        new Outputs() {
          @Override
          public void decided(Learner learner) {}

          @Override
          public void sent(Spec from, String neighbour, AgentState state) {
            int agent = requireNonNull(spec.network()).graph().agents().indexOf(neighbour);
            deliveries.add(() -> learners.get(agent).accept(new Input.NeighbourState(state), now));
          }
        };
    for (String key : spec.keys()) {
      learners.add(
          Learner.create(spec, key, new Pages.InMemory(), outputs, now, initialStates.get(key)));
    }
    // A replay has rivals of its own.
    learners.forEach(Learner::stopScoring);
  }

  /**
   * If only time can close the agent's block, as under a calendar, the clock runs on until then.
   */
  @Override
  public PlanInForce next(int agent) {
    Learner learner = learners.get(agent);
    if (learner.block() == taken[agent] && learner.deadline() != Learner.NEVER) {
      advanceTo(learner.deadline());
    }
    deliver();
    taken[agent] = learner.block();
    return PlanInForce.of(learner);
  }

  /** The event arrives at the clock's time, whatever time it carries. */
  @Override
  public void feed(int agent, Event event) {
    learners.get(agent).accept(event, now);
  }

  @Override
  public void feed(Event event) {
    feed(0, event);
  }

  /** Moves the clock forward, and ticks the learners at each deadline on the way. */
  @Override
  public void advanceTo(long time) {
    for (long due = deadline(); due <= time && due != Learner.NEVER; due = deadline()) {
      deliver();
      now = Math.max(now, due);
      learners.forEach(learner -> learner.accept(Input.TICK, now));
    }
    now = Math.max(now, time);
  }

  @Override
  public void give(Outlook outlook) {
    learner().accept(new Input.NewOutlook(outlook), now);
  }

  @Override
  public PlanInForce played(long round) {
    PlanInForce latest = PlanInForce.of(learner());
    return new PlanInForce(latest.block(), learner().played(), latest.probe());
  }

  @Override
  public double[] nextPlan() {
    return learner().plan();
  }

  /** The lone learner, or each agent. */
  public List<Learner> learners() {
    return List.copyOf(learners);
  }

  /** The lone learner, or the first agent. */
  Learner learner() {
    return learners.get(0);
  }

  /** The clock's time. */
  long now() {
    return now;
  }

  private long deadline() {
    return learners.stream().mapToLong(Learner::deadline).min().orElseThrow();
  }

  private void deliver() {
    while (!deliveries.isEmpty()) {
      deliveries.remove().run();
    }
  }

  @Override
  public List<LearnerCounts> counts(long[] used) {
    return learners.stream().map(Learner::counts).toList();
  }

  @Override
  public LearnerCounts counts(long used) {
    return learner().counts();
  }

  @Override
  public void close() {}
}

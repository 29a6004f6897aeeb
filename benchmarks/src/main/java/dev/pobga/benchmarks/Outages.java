package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.simulation.internal.Sites;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Eight unlike agents through a broker, fed in real time, while the first gets no events for the
 * middle third, or a fifth as many throughout. Shares are of the noiseless reward.
 */
final class Outages {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int LEAVES = UnlikeAgents.BLOCKS / 3;
  private static final int RETURNS = 2 * UnlikeAgents.BLOCKS / 3;

  private final Sites sites;
  private final Spec spec;
  private final Map<String, PublishedDecision> inForce = new HashMap<>();

  /** At each tick, the worst share of any plan in force. */
  private final double[] worst = new double[UnlikeAgents.BLOCKS];

  private long longestPauseMs;

  private Outages(Sites sites) {
    this.sites = sites;
    this.spec = sites.spec().resolve();
  }

  static void run() {
    Benchmarks.header(
        "Agent 1 is",
        "Seed",
        "Others' longest pause, ms",
        "Worst share on its return",
        "Blocks until all stay above 0.95",
        "Worst share at the end");
    try (Live live = new Live()) {
      for (boolean silent : new boolean[] {true, false}) {
        for (long seed : Benchmarks.SEEDS) {
          Outages run = new Outages(new Sites(UnlikeAgents.AGENTS, UnlikeAgents.ITEMS, 1, seed));
          try (ServiceRuntime runtime = live.serve()) {
            run.play(runtime, tick -> silent ? tick < LEAVES || tick >= RETURNS : tick % 5 == 0);
          }
          int recovered =
              IntStream.range(RETURNS, run.worst.length)
                  .filter(tick -> run.worst[tick] < 0.95)
                  .map(tick -> tick + 1)
                  .max()
                  .orElse(RETURNS);
          Benchmarks.row(
              silent ? "silent" : "slow",
              seed,
              run.longestPauseMs,
              silent ? run.worst[RETURNS] : "",
              silent ? recovered - RETURNS : "",
              run.worst[run.worst.length - 1]);
        }
      }
    }
  }

  private void play(ServiceRuntime runtime, IntPredicate firstGetsAnEvent) {
    List<String> keys = spec.keys();
    Hindsight whole = requireNonNull(spec.model()).hindsight();
    whole.add(sites.whole());
    double best = whole.reward(whole.solve(spec.set()).plan());
    try (Sender sender = new Sender(runtime.cluster());
        DecisionReader decisions = DecisionReader.fromLatest(runtime.cluster(), keys)) {
      sender.apply(sites.spec());
      while (inForce.size() < keys.size()) {
        note(decisions.require(runtime::throwIfFailed));
      }
      long due = System.nanoTime();
      for (int tick = 0; tick < worst.length; tick++) {
        for (int agent = firstGetsAnEvent.test(tick) ? 0 : 1; agent < keys.size(); agent++) {
          sender.send(keys.get(agent), spec.feedback(), Event.of(sites.observe(agent)));
        }
        due += TICK_NANOS;
        for (PublishedDecision decision;
            (decision = decisions.next(Duration.ofNanos(due - System.nanoTime()))) != null; ) {
          note(decision);
        }
        worst[tick] =
            inForce.values().stream()
                .mapToDouble(d -> whole.reward(spec.items().inOrder(d.amounts())) / best)
                .min()
                .orElseThrow();
      }
    }
  }

  private void note(PublishedDecision decision) {
    PublishedDecision before = inForce.put(decision.learner(), decision);
    if (before != null && !decision.learner().equals(spec.keys().get(0))) {
      longestPauseMs = Math.max(longestPauseMs, decision.time() - before.time());
    }
  }
}

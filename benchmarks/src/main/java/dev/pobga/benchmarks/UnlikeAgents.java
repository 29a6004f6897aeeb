package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.LearnerDriver;
import dev.pobga.replay.internal.LocalDriver;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.simulation.internal.Sites;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * The worst of eight unlike agents' shares: alone, together in replay, and together through a
 * broker.
 */
final class UnlikeAgents {
  static final int AGENTS = 8;
  static final int ITEMS = 20;
  static final int BLOCKS = 500;

  private UnlikeAgents() {}

  static void run() {
    Benchmarks.header(
        "Spread", "Alone", "On a ring, in replay", "Through a broker, all sent at once");
    try (Live live = new Live()) {
      for (double spread : new double[] {0.5, 1, 1.5}) {
        LongFunction<Playback> world =
            seed -> {
              Sites sites = new Sites(AGENTS, ITEMS, spread, seed);
              return Playback.of(sites.spec(), sites.log(BLOCKS));
            };
        Benchmarks.row(
            Text.number(spread),
            Benchmarks.overSeeds(seed -> alone(world.apply(seed))),
            Benchmarks.overSeeds(seed -> Replay.inMemory(world.apply(seed), PlanSink.NONE).share()),
            Benchmarks.overSeeds(
                seed -> {
                  try (ServiceRuntime runtime = live.serve()) {
                    return Live.replay(runtime, world.apply(seed)).share();
                  }
                }));
      }
    }
  }

  /** Each agent as a lone learner, scored as in the network. */
  private static double alone(Playback playback) {
    Spec lone = playback.file().with("network", null).resolve();
    List<LearnerDriver> drivers =
        Stream.<LearnerDriver>generate(() -> new LocalDriver(lone, Map.of(), 0))
            .limit(AGENTS)
            .toList();
    LearnerDriver apart =
        new LearnerDriver() {
          @Override
          public PlanInForce next(int agent) {
            return drivers.get(agent).next(0);
          }

          @Override
          public void feed(int agent, Event event) {
            drivers.get(agent).feed(0, event);
          }

          @Override
          public List<LearnerCounts> counts(long[] used) {
            return drivers.stream().map(driver -> driver.counts(used).get(0)).toList();
          }
        };
    return Replay.run(playback, apart, PlanSink.NONE).share();
  }
}

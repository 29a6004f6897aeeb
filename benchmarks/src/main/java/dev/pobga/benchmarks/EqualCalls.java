package dev.pobga.benchmarks;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.QuadraticWorld;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** POBGA against the one-shot Frank-Wolfe rivals, when it may make no more than T oracle calls. */
final class EqualCalls {
  /** The last is the default limit on a block's calls, so it always keeps them within T. */
  private static final int[] BLOCKS = {5, 10, 20, 50};

  private EqualCalls() {}

  static void run() {
    Benchmarks.header(
        "Agents",
        "Drift",
        "T",
        "Largest block",
        "POBGA's regret",
        "Rival's regret",
        "Ratio",
        "Worst seed's",
        "Ratio, boost: false");
    for (int agents : new int[] {1, 4}) {
      for (double drift : new double[] {0.5, 0}) {
        for (long horizon : new long[] {1000, 10_000, 50_000}) {
          compare(agents, drift, horizon);
        }
      }
    }
  }

  private static void compare(int agents, double drift, long horizon) {
    List<Result> boosted = new ArrayList<>();
    List<Result> plain = new ArrayList<>();
    List<Result> rivals = new ArrayList<>();
    for (long seed : Benchmarks.SEEDS) {
      QuadraticWorld world = new QuadraticWorld(horizon, agents, drift, seed);
      SpecFile cuts = world.spec().with("algorithm.projection", "cuts");
      boosted.add(withinCalls(cuts, world, horizon));
      plain.add(withinCalls(cuts.with("algorithm.boost", "false"), world, horizon));
      rivals.add(
          RivalTuner.best(
              Playback.of(world.spec(), world),
              agents == 1 ? RivalName.MONO_FW : RivalName.MONO_DMFW));
    }
    Benchmarks.row(
        agents,
        Text.number(drift),
        horizon,
        boosted.stream().mapToInt(each -> each.spec().algorithm().block()).max().orElseThrow(),
        Math.round(regret(boosted)),
        Math.round(regret(rivals)),
        regret(boosted) / regret(rivals),
        IntStream.range(0, rivals.size())
            .mapToDouble(n -> boosted.get(n).regret() / rivals.get(n).regret())
            .max()
            .orElseThrow(),
        regret(plain) / regret(rivals));
  }

  /** The smallest block at which no agent passes T calls; regret plays no part in the choice. */
  private static Result withinCalls(SpecFile spec, QuadraticWorld world, long horizon) {
    for (int block : BLOCKS) {
      Playback playback = Playback.of(spec.with("algorithm.block", String.valueOf(block)), world);
      Result result = Replay.inMemory(playback);
      if (result.agents().stream().allMatch(agent -> agent.counts().oracleCalls() <= horizon)) {
        return result;
      }
    }
    throw new IllegalStateException("the call limit did not hold");
  }

  private static double regret(List<Result> results) {
    return results.stream().mapToDouble(Result::regret).average().orElseThrow();
  }
}

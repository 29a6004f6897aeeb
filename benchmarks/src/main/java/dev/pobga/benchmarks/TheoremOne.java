package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.spec.Schedule;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.simulation.internal.QuadraticWorld;
import dev.pobga.spec.internal.SpecFile;

/** The paper's own constants against its Theorem 1, at a horizon where the bound says something. */
final class TheoremOne {
  private static final long HORIZON = 10_000_000;

  private TheoremOne() {}

  static void run() {
    Benchmarks.header(
        "Seed",
        "Oracle calls",
        "Share",
        "alpha_regret",
        "Against the upper bound",
        "Theorem 1's bound",
        "Of a plan of zeros");
    for (long seed : Benchmarks.SEEDS) {
      QuadraticWorld world = new QuadraticWorld(HORIZON, 1, 0.5, seed);
      SpecFile spec =
          world
              .spec()
              .with("algorithm.schedule", "theory")
              .with("algorithm.horizon", String.valueOf(HORIZON))
              .with("algorithm.gradient_bound", String.valueOf(world.gradientBound()));
      Result result = Replay.inMemory(Playback.of(spec, world));
      Baselines best = requireNonNull(result.baselines());
      double radius = ((Schedule.Fixed) result.spec().algorithm().schedule()).radius();
      double earned = result.worst().reward();
      Benchmarks.row(
          seed,
          result.counts().oracleCalls(),
          result.share(),
          Math.round(Boosting.ALPHA * best.reward() - earned),
          Math.round(Boosting.ALPHA * best.upperBound() - earned),
          Math.round(
              45 * Boosting.ALPHA * radius * world.gradientBound() * Math.pow(HORIZON, 0.75)),
          Math.round(Boosting.ALPHA * best.reward()));
    }
  }
}

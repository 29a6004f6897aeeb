package dev.pobga.benchmarks;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.simulation.internal.Channels;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Shares of the best plan when the learner sees only outcomes. Jitter's cost is included. */
final class Outcomes {
  private Outcomes() {}

  static void run() {
    Benchmarks.header("Case", "Exponential", "Root", "Kinked");
    row(
        "Rewards, 20 items, 500 blocks of 10, 30% noise",
        (form, seed) -> share(form, seed, FeedbackKind.REWARDS, 20, 10, 0.3));
    row("The same, blocks 141 to 150 after a shuffle", Outcomes::afterShuffle);
    row("The same, first plan after 200 blocks of history", Outcomes::firstPlan);
    row(
        "Totals, 5 items, 5,000 rounds, 20% noise",
        (form, seed) -> share(form, seed, FeedbackKind.TOTALS, 5, 1, 0.2));
    row("Totals, 10 items", (form, seed) -> share(form, seed, FeedbackKind.TOTALS, 10, 1, 0.2));
    row(
        "Even split, 20 items",
        (form, seed) ->
            new Channels(form, 20, 0, seed).mean(Vectors.filled(20, 1))
                / new Channels(form, 20, 0, seed).best());
  }

  private static void row(String name, BiFunction<Channels.Form, Long, Double> figure) {
    Benchmarks.row(
        Stream.concat(
                Stream.of(name),
                Arrays.stream(Channels.Form.values())
                    .map(form -> Benchmarks.overSeeds(seed -> figure.apply(form, seed))))
            .toArray());
  }

  private static double share(
      Channels.Form form, long seed, FeedbackKind feedback, int items, int block, double noise) {
    Channels world = new Channels(form, items, noise, seed);
    Learner learner = Learner.inMemory(world.spec(feedback, block).resolve(), "seed" + seed, null);
    return Arrays.stream(world.play(learner, 5000 / block)).average().orElseThrow();
  }

  private static double afterShuffle(Channels.Form form, long seed) {
    Channels world = new Channels(form, 20, 0.3, seed);
    Learner learner =
        Learner.inMemory(world.spec(FeedbackKind.REWARDS, 10).resolve(), "seed" + seed, null);
    world.play(learner, 250);
    world.shuffle();
    return Arrays.stream(world.play(learner, 150)).skip(140).average().orElseThrow();
  }

  private static double firstPlan(Channels.Form form, long seed) {
    Channels world = new Channels(form, 20, 0.3, seed);
    Playback history = world.history(200, 10);
    String key = history.spec().learner();
    return world.mean(
            Learner.inMemory(history.spec(), key, Pretraining.of(history).initialStates().get(key))
                .plan())
        / world.best();
  }
}

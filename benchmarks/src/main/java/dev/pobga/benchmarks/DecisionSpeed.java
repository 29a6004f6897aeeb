package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.rival.CountedOperations;
import dev.pobga.replay.internal.rival.Rival;
import dev.pobga.replay.internal.rival.RivalSettings;
import dev.pobga.simulation.internal.OracleSets;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One event and its decision at 1,000 items, against {@code rolling} with its usual window. */
final class DecisionSpeed {
  private static final int ITEMS = 1000;
  private static final int ROUNDS = 400;

  private DecisionSpeed() {}

  static void run(Effort effort) {
    SpecFile spec = Traffic.spec("stock", ITEMS, 1, Traffic.DEMAND);
    Playback playback = Playback.of(spec, OracleSets.demand(spec.resolve(), ROUNDS, 1));
    List<double[]> rounds = new ArrayList<>();
    playback.log().forEach(round -> rounds.add(round.values().clone()));
    Rival rolling =
        Rival.start(
            RivalName.ROLLING,
            new RivalSettings(playback.spec(), ROUNDS, RivalName.DEFAULT_WINDOW, 0),
            new CountedOperations(playback.spec()),
            1);
    Learner learner = Learner.inMemory(playback.spec(), "stock", null);
    Consumer<double[]> ours =
        demand -> {
          learner.accept(Event.of(demand), 0);
          // A decision includes its explanation.
          requireNonNull(learner.decision());
        };
    Consumer<double[]> theirs =
        demand -> {
          rolling.observe(0, demand);
          rolling.endBlock();
        };
    List<Spread> micros =
        Spread.inTurns(
            1,
            effort.repeats(),
            List.of(() -> micros(rounds, 10, ours), () -> micros(rounds, 1, theirs)));
    Benchmarks.header("Microseconds a decision", "Rolling's", "Times faster", "Target");
    Benchmarks.row(micros.get(0), micros.get(1), micros.get(1).over(micros.get(0)), 10);
  }

  private static double micros(List<double[]> rounds, int passes, Consumer<double[]> decide) {
    return 1e6
        * Program.seconds(() -> IntStream.range(0, passes).forEach(pass -> rounds.forEach(decide)))
        / passes
        / rounds.size();
  }
}

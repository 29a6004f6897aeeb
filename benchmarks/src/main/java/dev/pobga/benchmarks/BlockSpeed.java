package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.rival.CountedOperations;
import dev.pobga.replay.internal.rival.Rival;
import dev.pobga.replay.internal.rival.RivalSettings;
import dev.pobga.simulation.internal.OracleSets;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;

/**
 * A block of POBGA with {@code projection: potentials} against one of tuned OBGA, whose exact
 * projection runs the same Newton steps to the end and also starts warm.
 */
final class BlockSpeed {
  private static final int ROUNDS = 200;
  private static final List<Long> SEEDS = Benchmarks.SEEDS.subList(0, 3);

  /** On larger sets the best fixed plan and the slow forms are left out, to save time. */
  private static final int SMALL = 2000;

  /** How many rounds the slow forms are timed over. */
  private static final int FEW_ROUNDS = 30;

  private record Shape(String name, LongFunction<SpecFile> set) {}

  /** What a run earned, and the thread's processor time for each of its blocks. */
  private record Run(double reward, double micros) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape("full assignment", seed -> OracleSets.assignment(32, 32)),
          new Shape("sparse assignment", seed -> OracleSets.sparseAssignment(200, 50, seed)),
          new Shape("layered flow", seed -> OracleSets.flow(11, 10, seed)),
          new Shape("roads", seed -> OracleSets.roads(18, 19, seed)),
          new Shape("full assignment", seed -> OracleSets.assignment(100, 100)),
          new Shape("sparse assignment", seed -> OracleSets.sparseAssignment(2000, 500, seed)),
          new Shape("layered flow", seed -> OracleSets.flow(11, 31, seed)),
          new Shape("roads", seed -> OracleSets.roads(58, 57, seed)));

  private BlockSpeed() {}

  static void run() {
    Benchmarks.header(
        "Set",
        "Items",
        "Share",
        "OBGA's share",
        "Reward over OBGA's",
        "Microseconds a block",
        "OBGA's",
        "Times faster");
    SHAPES.forEach(BlockSpeed::compare);
    Benchmarks.header(
        "Set", "Items", "Times faster than cuts", "Times faster than OBGA with ojAlgo");
    SHAPES.forEach(BlockSpeed::compareWithSlowForms);
  }

  private static SpecFile withPotentials(SpecFile file) {
    return file.with("algorithm.projection", "potentials");
  }

  private static void compare(Shape shape) {
    Spread own = new Spread();
    Spread rival = new Spread();
    List<Double> shares = new ArrayList<>();
    List<Double> rivalShares = new ArrayList<>();
    List<Double> gains = new ArrayList<>();
    int items = 0;
    for (long seed : SEEDS) {
      SpecFile file = withPotentials(shape.set().apply(seed));
      Spec spec = file.resolve();
      items = spec.items().size();
      ListLog log = OracleSets.demand(spec, ROUNDS, seed);
      List<Round> rounds = log.list();
      double step = tunedStep(spec, rounds);
      Run obga = obga(spec, rounds, step);
      Run pobga = pobga(spec, rounds);
      gains.add(pobga.reward() / obga.reward());
      if (items > SMALL) {
        own.add(pobga.micros());
        rival.add(obga.micros());
        continue;
      }
      List<Spread> times =
          Spread.inTurns(
              10,
              5,
              List.of(() -> pobga(spec, rounds).micros(), () -> obga(spec, rounds, step).micros()));
      own.add(times.get(0).median());
      rival.add(times.get(1).median());
      double best = requireNonNull(Replay.inMemory(Playback.of(file, log)).baselines()).reward();
      shares.add(pobga.reward() / best);
      rivalShares.add(obga.reward() / best);
    }
    Benchmarks.row(
        shape.name(),
        items,
        meanAndLowest(shares),
        meanAndLowest(rivalShares),
        meanAndLowest(gains),
        own,
        rival,
        rival.over(own));
  }

  private static String meanAndLowest(List<Double> figures) {
    return figures.isEmpty() ? "" : Benchmarks.over(figures, Double::doubleValue);
  }

  /** Without potentials, POBGA projects by cuts and OBGA with ojAlgo's QP solver. */
  private static void compareWithSlowForms(Shape shape) {
    SpecFile file = shape.set().apply(SEEDS.get(0));
    Spec quick = withPotentials(file).resolve();
    if (quick.items().size() <= SMALL) {
      Spec slow = file.resolve();
      List<Round> rounds = OracleSets.demand(quick, FEW_ROUNDS, SEEDS.get(0)).list();
      double step = tunedStep(quick, rounds);
      List<Spread> times =
          Spread.inTurns(
              1,
              1,
              List.of(
                  () -> pobga(quick, rounds).micros(),
                  () -> pobga(slow, rounds).micros(),
                  () -> obga(slow, rounds, step).micros()));
      Benchmarks.row(
          shape.name(),
          quick.items().size(),
          Text.number(times.get(1).over(times.get(0)).median(), 2),
          Text.number(times.get(2).over(times.get(0)).median(), 2));
    }
  }

  /** OBGA's step is halved, or else doubled, for as long as that earns more on these rounds. */
  private static double tunedStep(Spec spec, List<Round> rounds) {
    double first = 0.25;
    double step = first;
    double best = obga(spec, rounds, step).reward();
    for (double factor : new double[] {0.5, 2}) {
      boolean gains = step == first;
      while (gains) {
        double reward = obga(spec, rounds, step * factor).reward();
        gains = reward > best;
        step = gains ? step * factor : step;
        best = Math.max(best, reward);
      }
    }
    return step;
  }

  private static Run pobga(Spec spec, List<Round> rounds) {
    Learner learner = Learner.inMemory(spec, spec.learner(), null);
    learner.stopScoring();
    return play(
        spec,
        rounds,
        demand -> {
          double[] plan = learner.plan();
          learner.accept(Event.of(demand), 0);
          return plan;
        });
  }

  private static Run obga(Spec spec, List<Round> rounds, double step) {
    RivalSettings settings = new RivalSettings(spec, rounds.size(), RivalName.DEFAULT_WINDOW, 0);
    Rival rival = Rival.start(RivalName.OBGA, settings, new CountedOperations(spec), step);
    PlanPublisher publisher = new PlanPublisher(spec, spec.learner());
    return play(
        spec,
        rounds,
        demand -> {
          double[] plan = publisher.plain(rival.point(0));
          rival.observe(0, demand);
          rival.endBlock();
          return plan;
        });
  }

  /** The player learns from a round's demand, and returns the plan that it had made before. */
  private static Run play(Spec spec, List<Round> rounds, UnaryOperator<double[]> player) {
    List<double[]> plans = new ArrayList<>();
    long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    rounds.forEach(round -> plans.add(player.apply(round.values())));
    long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started;
    double reward = 0;
    for (int t = 0; t < plans.size(); t++) {
      if (!spec.set().contains(plans.get(t), 1e-7)) {
        throw new IllegalStateException("the plan of round " + (t + 1) + " breaks a limit");
      }
      reward += spec.netModel().reward(plans.get(t), rounds.get(t).values());
    }
    return new Run(reward, nanos / 1e3 / plans.size());
  }
}

package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.BucketRewards;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.Comparison;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.FittedModel;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.RivalTuner;
import dev.pobga.replay.internal.rival.RivalSettings;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalName;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to one learner's replay, and then plays the baselines that its report needs. */
public final class Recorder {
  static final int BUCKETS = 1000;

  /** The most numbers that {@code rolling} may hold, and go through, unless it was asked for. */
  private static final double MAX_HELD = 1e7;

  private static final double MAX_WORK = 1e9;

  /** The most solves where each is a search or an LP, which may take a tenth of a second. */
  private static final double MAX_SEARCHES = 1000;

  /** On a longer log {@code rolling} solves less often. */
  private static final double MOST_SOLVES = 100_000;

  private final Playback playback;
  private final Spec spec;
  private final int agents;
  private final String own;
  private final int window;
  private final Buckets buckets;
  private final PlanHistory history;
  private final Map<String, BucketRewards> tapes = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /**
   * Prepares for a replay.
   *
   * @param own the name of the spec's own algorithm
   * @param window how many blocks {@code rolling} looks back over
   */
  public Recorder(Playback playback, String own, int window) {
    this(playback, own, window, Buckets.of(playback, BUCKETS));
  }

  Recorder(Playback playback, String own, int window, Buckets buckets) {
    this.playback = playback;
    this.own = own;
    this.window = window;
    spec = playback.spec();
    agents = spec.keys().size();
    this.buckets = buckets;
    history = new PlanHistory(spec, buckets.rounds());
  }

  /** What an algorithm must be played into, once. */
  public PlanSink sinkFor(String name) {
    BucketRewards tape = new BucketRewards(buckets, agents, agents);
    tapes.put(name, tape);
    return name.equals(own) ? tape.and(history) : tape;
  }

  /**
   * Makes the report.
   *
   * @param results those of the algorithms that were heard, the spec's own first
   * @param warnings what the user was warned of, which a reader should know too
   */
  public Report finish(
      List<Result> results,
      @Nullable SweepResult sweep,
      Report.Origin origin,
      Collection<String> warnings,
      Progress progress) {
    history.endBlock();
    Result result = results.get(0);
    if (result.note() != null) {
      notes.add(result.note());
    }
    if (result.fitted() != null) {
      notes.addAll(result.fitted().describe(spec.items(), result.worst().nextPlan()));
      notes.add(
          "On the same curves the spend in the log, which cost %s a round, earns %s in all."
              .formatted(
                  Figures.amount(result.fitted().loggedCost()),
                  Figures.amount(
                      result.fitted().loggedReward() * (double) result.rounds() / agents)));
      notes.add(
          "No interval is given: the doubt lies in the curves, and resampling cannot show it.");
    }
    Baselines yardstick = result.yardstick();
    Scores scores = yardstick == null ? null : scores(results, yardstick, progress);
    if (scores != null && scores.startsEven()) {
      notes.add(
          "Today's plan is the spec's algorithm.start, here the even split. If you use another plan"
              + " today, give it there.");
    }
    if (!Double.isNaN(result.entrant().step())) {
      notes.add(own + "'s step was tuned on this same log, which flatters it.");
    }
    notes.addAll(warnings);
    return new Report(
        spec.learner(),
        summary(result),
        scores,
        result.lowerBounds(),
        history,
        results,
        List.of(),
        sweep,
        List.copyOf(notes),
        origin);
  }

  /** The scores alone, for a sum over many learners; null if the log cannot be scored. */
  public @Nullable Scores scores(List<Result> results, Consumer<String> remarks) {
    history.endBlock();
    Baselines yardstick = results.get(0).yardstick();
    Scores scores = yardstick == null ? null : scores(results, yardstick, Progress.NONE);
    notes.forEach(remarks);
    return scores;
  }

  private String summary(Result result) {
    return Figures.count(result.rounds(), "round")
        + " in "
        + Figures.count(result.worst().blocks(), "block")
        + ", "
        + Figures.count(spec.items().size(), "item")
        + (spec.network() == null ? "" : ", the worst of " + Figures.count(agents, "agent"))
        + (result.skippedRows() == 0
            ? ""
            : ", " + Figures.count(result.skippedRows(), "row") + " skipped");
  }

  private Scores scores(List<Result> results, Baselines yardstick, Progress progress) {
    FittedModel fitted = results.get(0).fitted();
    BucketRewards fixed = playFixed(yardstick, fitted, progress);
    Map<String, double[]> series = new LinkedHashMap<>();
    series.put(own, seriesOf(results.get(0)));
    series.putIfAbsent(RivalName.START.key(), fixed.of(0));
    series.putIfAbsent(RivalName.EVEN.key(), fixed.of(1));
    results.forEach(each -> series.putIfAbsent(each.entrant().name(), seriesOf(each)));
    if (!series.containsKey(RivalName.ROLLING.key())) {
      try {
        series.put(RivalName.ROLLING.key(), seriesOf(playRolling(yardstick, progress)));
      } catch (InvalidInputException e) {
        notes.add("The rolling optimiser is left out: " + e.getMessage());
      }
    }
    return new Scores(buckets, own, series, fixed.of(2), fitted != null, spec.algorithm().seed());
  }

  private double[] seriesOf(Result result) {
    BucketRewards tape = requireNonNull(tapes.get(result.entrant().name()));
    return tape.of(result.outcomes().indexOf(result.worst()));
  }

  /** Scores the start, the even split and the best fixed plan, in that order. */
  private BucketRewards playFixed(
      Baselines yardstick, @Nullable FittedModel fitted, Progress progress) {
    progress.begin("Scoring fixed plans", playback.log().rounds());
    Model model = fitted == null ? requireNonNull(spec.model()) : fitted.curves();
    double[] even = new PlanPublisher(spec, spec.learner()).plain(spec.set().even());
    double[][] plans = {history.start(), even, yardstick.plan()};
    double[] earned = new double[plans.length];
    BucketRewards tape = new BucketRewards(buckets, agents, plans.length);
    playback.deal(
        turn -> {
          for (int p = 0; p < plans.length; p++) {
            earned[p] = model.reward(plans[p], fitted == null ? turn.round().values() : plans[p]);
          }
          tape.scored(turn.agent(), earned);
          progress.advance(1);
        });
    return tape;
  }

  /** In a network it is one planner, who sees every agent's rounds. */
  private Result playRolling(Baselines yardstick, Progress progress) {
    if (spec.model() == null) {
      throw new InvalidInputException("it needs observations, and this log holds outcomes.");
    }
    refuseIfCostly();
    progress.begin("Playing rolling", playback.log().rounds());
    Comparison.warnOfAdvantages(spec, notes::add);
    Result result =
        new RivalTuner(
                playback,
                yardstick,
                window * agents,
                RivalSettings.affordableSteps(spec.items().size()))
            .run(
                RivalName.ROLLING,
                sinkFor(RivalName.ROLLING.key()).and(PlanSink.counting(progress)));
    if (result.entrant().note() != null) {
      notes.add("Rolling optimiser: " + result.entrant().note());
    }
    if (spec.network() != null) {
      notes.add("The rolling optimiser is central: it sees every agent's rounds.");
    }
    return result;
  }

  private void refuseIfCostly() {
    double block = spec.algorithm().block();
    double held =
        Math.min(window * block, (double) buckets.rounds()) * agents * spec.items().size();
    double solves = Math.min(MOST_SOLVES, Math.ceil((double) buckets.rounds() / block));
    boolean greedy = spec.set() instanceof Budget && spec.model() instanceof Separable;
    if (held > MAX_HELD || held * solves > MAX_WORK || (!greedy && solves > MAX_SEARCHES)) {
      throw new InvalidInputException(
          "it would take too long or too much memory on this log."
              + (spec.network() == null ? " Add --compare rolling to insist." : ""));
    }
  }
}

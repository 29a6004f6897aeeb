package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.BucketRewards;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.FittedModel;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.RoundScores;
import dev.pobga.replay.internal.Scorer;
import dev.pobga.replay.internal.rival.Comparison;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.spec.internal.RivalName;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records the rewards of one learner's replay, and then plays the baselines that its report needs.
 */
public final class Recorder {
  private static final int BUCKETS = 1000;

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

  private final int window;
  private final Buckets buckets;

  private final Map<String, BucketRewards> rewardsByPolicy = new HashMap<>();

  /**
   * Prepares for a replay.
   *
   * @param window how many blocks {@code rolling} looks back over
   * @param buckets see {@link #buckets}
   */
  public Recorder(Playback playback, int window, Buckets buckets) {
    this.playback = playback;
    this.window = window;
    this.buckets = buckets;
    spec = playback.spec();
    agents = spec.keys().size();
  }

  /** Buckets that fit the learner with the most rounds, so that all their scores can be summed. */
  public static Buckets buckets(Learners learners) {
    LongSummaryStatistics rounds = new LongSummaryStatistics();
    learners.<Long>forEach(
        (learner, warnings, awaitEarlier) ->
            learners.play(learner, warnings).endingInStep(warnings).mostRounds(),
        rounds::accept,
        warning -> {});
    return Buckets.of(rounds.getMax(), BUCKETS);
  }

  /** What an algorithm must be played into, once. */
  public PlanSink sinkFor(String name) {
    return rewardsByPolicy.computeIfAbsent(name, key -> new BucketRewards(buckets, agents, agents));
  }

  /**
   * The scores; null if the log cannot be scored.
   *
   * @param results those of the algorithms that were recorded, the spec's own first
   * @param remarks takes what a reader must know about the baselines
   */
  public @Nullable Scores scores(
      List<Result> results, Progress progress, Consumer<String> remarks) {
    Baselines baselines = results.get(0).baselines();
    if (baselines == null) {
      return null;
    }
    String own = results.get(0).policy().name();
    FittedModel fitted = results.get(0).fitted();
    progress.begin("Scoring fixed plans", playback.log().rounds());
    BucketRewards fixed =
        playback.isScheduled()
            ? playScheduled(requireNonNull(RoundScores.of(playback, fitted)), progress)
            : playFixed(baselines, requireNonNull(Scorer.steadyModel(spec, fitted)), progress);
    Map<String, double[]> series = new LinkedHashMap<>();
    series.put(own, seriesOf(results.get(0)));
    series.putIfAbsent(RivalName.START.key(), fixed.of(0));
    series.putIfAbsent(RivalName.EVEN.key(), fixed.of(1));
    results.forEach(each -> series.putIfAbsent(each.policy().name(), seriesOf(each)));
    if (spec.forecast() == null && !series.containsKey(RivalName.ROLLING.key())) {
      try {
        series.put(RivalName.ROLLING.key(), seriesOf(playRolling(baselines, progress, remarks)));
      } catch (InvalidInputException e) {
        remarks.accept("The rolling optimiser is left out: " + e.getMessage());
      }
    }
    return new Scores(
        buckets,
        own,
        series,
        fixed.of(2),
        baselines.hasForesight(),
        fitted != null,
        spec.algorithm().seed());
  }

  private double[] seriesOf(Result result) {
    BucketRewards byBucket = requireNonNull(rewardsByPolicy.get(result.policy().name()));
    return byBucket.of(result.agents().indexOf(result.worst()));
  }

  /** Scores the start, the even split and the best fixed plan, in that order. */
  private BucketRewards playFixed(Baselines baselines, Model model, Progress progress) {
    RewardModel net = Scorer.net(model, spec);
    PlanPublisher publisher = new PlanPublisher(spec, spec.learner());
    double[][] plans = {
      publisher.plain(spec.algorithm().start()),
      publisher.plain(spec.set().even()),
      baselines.plan()
    };
    double[] earned = new double[plans.length];
    BucketRewards byBucket = new BucketRewards(buckets, agents, plans.length);
    playback.forEachRound(
        next -> {
          for (int p = 0; p < plans.length; p++) {
            earned[p] =
                net.reward(plans[p], spec.model() != null ? next.round().values() : plans[p]);
          }
          byBucket.scored(next.agent(), earned);
          progress.advance(1);
        });
    return byBucket;
  }

  /** Scores the start, the even split and foresight, in that order. */
  private BucketRewards playScheduled(RoundScores rounds, Progress progress) {
    BucketRewards byBucket = new BucketRewards(buckets, 1, RoundScores.COUNT);
    playback
        .schedule()
        .play(
            round -> {
              byBucket.scored(0, rounds.add(round));
              progress.advance(1);
            });
    return byBucket;
  }

  /** In a network it is one planner, who sees every agent's rounds. */
  private Result playRolling(Baselines baselines, Progress progress, Consumer<String> remarks) {
    if (spec.model() == null) {
      throw new InvalidInputException("it needs observations, and this log holds outcomes.");
    }
    refuseIfCostly();
    progress.begin("Playing rolling", playback.log().rounds());
    Comparison.warnOfAdvantages(playback, RivalName.ROLLING, remarks);
    Result result =
        new RivalTuner(playback, baselines, window * agents)
            .run(
                RivalName.ROLLING,
                sinkFor(RivalName.ROLLING.key()).and(PlanSink.counting(progress)));
    if (result.policy().note() != null) {
      remarks.accept("Rolling optimiser: " + result.policy().note());
    }
    if (spec.network() != null) {
      remarks.accept("The rolling optimiser is central: it sees every agent's rounds.");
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

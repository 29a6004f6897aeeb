package dev.pobga.replay.internal;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.model.ChargedModel;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.ScheduledRound;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores a log's rounds on the plans in force, for POBGA and its rivals alike. In a network, every
 * agent's plan is scored on the mean of all the agents' rewards.
 */
public final class Scorer {
  private final long started = System.nanoTime();
  private final Playback playback;
  private final PlanSink sink;
  private final @Nullable FittedModel fitted;
  private final @Nullable Model model;
  private final @Nullable RewardModel net;
  private final double[][] plans;
  private final double[] rewards;
  private final double[] earned;
  private final long[] inBlock;
  private final long[] blocks;
  private final long[] played;

  /** Every agent needs a plan before the first round is scored. */
  public Scorer(Playback playback, PlanSink sink) {
    this.playback = playback;
    this.sink = sink;
    fitted = playback.isModelBased() ? FittedModel.of(playback) : null;
    model = steadyModel(playback.spec(), fitted);
    net = model == null ? null : net(model, playback.spec());
    int agents = playback.spec().keys().size();
    plans = new double[agents][];
    rewards = Vectors.filled(agents, model == null && fitted == null ? Double.NaN : 0);
    earned = new double[agents];
    inBlock = new long[agents];
    blocks = new long[agents];
    played = new long[agents];
  }

  /** The spec's model or the fitted curves, if either is the same in every round. */
  public static @Nullable Model steadyModel(Spec spec, @Nullable FittedModel fitted) {
    return fitted != null && fitted.curves() instanceof LoggedCurves.Steady steady
        ? steady.curves()
        : spec.model();
  }

  @Nullable FittedModel fitted() {
    return fitted;
  }

  /** What plans are scored with: a model, less what the spec's objective charges. */
  public static RewardModel net(Model model, Spec spec) {
    return spec.objective() == null ? model : new ChargedModel(model, spec.charge());
  }

  /** What plans earn before any charge; null if they cannot be scored. */
  @Nullable Model model() {
    return model;
  }

  public void setPlan(int agent, double[] plan) {
    plans[agent] = plan;
  }

  /** Scores an agent's round, before any agent learns from it. */
  public void score(int agent, double[] observation) {
    if (net != null) {
      for (int a = 0; a < plans.length; a++) {
        earned[a] = net.reward(plans[a], fitted == null ? observation : plans[a]);
        rewards[a] += earned[a];
      }
      sink.scored(agent, earned);
    }
    inBlock[agent]++;
  }

  /** Scores a lone learner's round as a block of its own. */
  public void scoreAlone(ScheduledRound round, double[] plan) {
    sink.starts(round);
    setPlan(0, plan);
    if (fitted != null && fitted.curves() instanceof LoggedCurves.ByRound curves) {
      earned[0] = LoggedCurves.ByRound.net(playback.spec(), curves.in(round.number()), plan);
      rewards[0] += earned[0];
      sink.scored(0, earned);
    }
    score(0, round.round().values());
    endBlock(0);
  }

  /** Ends an agent's block, and returns how many rounds it had. */
  public long endBlock(int agent) {
    long rounds = inBlock[agent];
    if (rounds > 0) {
      sink.accept(++blocks[agent], rounds, agent, plans[agent]);
    }
    played[agent] += rounds;
    inBlock[agent] = 0;
    return rounds;
  }

  /** Each agent's rounds in the blocks that have ended. */
  long[] played() {
    return played;
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** The result, once every block has ended. */
  public Result result(
      Policy policy,
      double seconds,
      IntFunction<LearnerCounts> counts,
      @Nullable Baselines baselines) {
    List<String> keys = playback.spec().keys();
    return new Result(
        playback.spec(),
        policy,
        LongStream.of(played).sum(),
        playback.skippedRows(),
        baselines,
        fitted != null,
        fitted,
        playback.file().logIsCensored(),
        IntStream.range(0, plans.length)
            .mapToObj(
                a ->
                    new AgentResult(
                        keys.get(a),
                        rewards[a] / plans.length,
                        blocks[a],
                        plans[a],
                        counts.apply(a)))
            .toList(),
        seconds);
  }
}

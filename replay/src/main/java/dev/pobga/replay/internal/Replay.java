package dev.pobga.replay.internal;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.spec.internal.RivalName;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Decide, score, then learn: each round is scored on the plans made before any agent saw it. In a
 * network, every agent's plan is scored on the mean of all the agents' rewards.
 */
public final class Replay {
  private final Playback playback;
  private final Spec spec;
  private final LearnerDriver player;
  private final PlanSink plans;
  private final @Nullable FittedModel fitted;
  private final @Nullable Model model;
  private final @Nullable Hindsight hindsight;
  private final int agents;
  private final PlanInForce[] offers;
  private final long[] inBlock;
  private final long[] played;
  private final double[] rewards;
  private final double[] earned;
  private long block = 1;

  private Replay(Playback playback, LearnerDriver player, PlanSink plans) {
    this.playback = playback;
    this.spec = playback.spec();
    this.player = player;
    this.plans = plans;
    fitted = playback.isModelBased() ? FittedModel.of(playback) : null;
    model = fitted == null ? spec.model() : fitted.curves();
    hindsight = model == null ? null : Baselines.hindsight(model, playback);
    agents = spec.keys().size();
    offers = IntStream.range(0, agents).mapToObj(player::next).toArray(PlanInForce[]::new);
    earned = new double[agents];
    inBlock = new long[agents];
    played = new long[agents];
    rewards = Vectors.filled(agents, model == null ? Double.NaN : 0);
  }

  public static Result run(Playback playback, LearnerDriver player, PlanSink plans) {
    long started = System.nanoTime();
    Replay replay = new Replay(playback, player, plans);
    playback.deal(replay::play);
    replay.endBlock();
    return replay.result((System.nanoTime() - started) / 1e9);
  }

  public static Result inMemory(Playback playback, PlanSink plans) {
    return run(playback, new LocalDriver(playback.spec()), plans);
  }

  private void play(AgentRound turn) {
    if (turn.block() > block) {
      endBlock();
    }
    double[] values = turn.round().values();
    if (model != null && hindsight != null) {
      hindsight.add(values);
      for (int a = 0; a < agents; a++) {
        double[] plan = offers[a].plan();
        earned[a] = model.reward(plan, fitted == null ? values : plan);
        rewards[a] += earned[a];
      }
      plans.scored(turn.agent(), earned);
    }
    player.feed(turn.agent(), playback.feedback(turn.round(), offers[turn.agent()]));
    inBlock[turn.agent()]++;
  }

  private void endBlock() {
    for (int a = 0; a < agents; a++) {
      if (inBlock[a] > 0) {
        plans.accept(block, inBlock[a], a, offers[a].plan());
      }
      if (inBlock[a] == spec.algorithm().block()) {
        offers[a] = player.next(a);
      }
      played[a] += inBlock[a];
      inBlock[a] = 0;
    }
    block++;
  }

  private Result result(double seconds) {
    List<LearnerCounts> tallies = player.tallies(played);
    long size = spec.algorithm().block();
    List<AgentResult> outcomes =
        IntStream.range(0, agents)
            .mapToObj(
                a ->
                    new AgentResult(
                        spec.keys().get(a),
                        rewards[a] / agents,
                        (played[a] + size - 1) / size,
                        offers[a].plan(),
                        tallies.get(a)))
            .toList();
    Baselines yardstick = hindsight == null ? null : Baselines.of(spec, hindsight);
    boolean exact = spec.algorithm().projection() == Projection.Kind.EXACT;
    long projections = exact ? LongStream.of(played).map(rounds -> rounds / size).sum() : 0;
    return new Result(
        spec,
        new Policy(RivalName.POBGA, projections, Double.NaN, null),
        LongStream.of(played).sum(),
        playback.skippedRows(),
        yardstick,
        fitted,
        playback.file().logIsCensored(),
        outcomes,
        seconds);
  }
}

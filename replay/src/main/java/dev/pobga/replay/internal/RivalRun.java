package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.rival.CountedOperations;
import dev.pobga.replay.internal.rival.Rival;
import dev.pobga.replay.internal.rival.RivalSettings;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One pass of one rival over a log, scored as {@link Replay} scores POBGA. A rival's blocks need
 * not be the spec's, so agents are kept in step round by round.
 */
final class RivalRun {
  private final Spec spec;
  private final RewardModel model;
  private final PlanPublisher publisher;
  private final PlanSink sink;
  private final CountedOperations meter;
  private final Rival rival;
  private final List<Deque<double[]>> waiting;
  private final double[][] plans;
  private final double[] rewards;
  private final double[] earned;
  private final long[] inBlock;
  private final long[] blocks;
  private long played;
  private long dealtBlock;
  private long rounds;
  private int agentsWaiting;

  private RivalRun(RivalSettings field, RivalName kind, double step, PlanSink sink) {
    this.sink = sink;
    spec = field.spec();
    model = requireNonNull(spec.model());
    publisher = new PlanPublisher(spec, spec.learner());
    meter = new CountedOperations(spec);
    rival = Rival.start(kind, field, meter, step);
    int agents = spec.keys().size();
    waiting = Stream.<Deque<double[]>>generate(ArrayDeque::new).limit(agents).toList();
    plans = new double[agents][];
    rewards = new double[agents];
    earned = new double[agents];
    inBlock = new long[agents];
    blocks = new long[agents];
    publish();
  }

  static Result run(
      Playback playback,
      RivalSettings field,
      Baselines yardstick,
      RivalName kind,
      double step,
      PlanSink sink) {
    long started = System.nanoTime();
    RivalRun heat = new RivalRun(field, kind, step, sink);
    playback.deal(heat::take);
    heat.playWhileWaiting(1);
    heat.record();
    return new Result(
        heat.spec,
        new Policy(
            kind.key(),
            heat.meter.projections(),
            kind.hasStep() ? step : Double.NaN,
            heat.rival.note()),
        heat.played,
        playback.skippedRows(),
        yardstick,
        null,
        playback.file().logIsCensored(),
        IntStream.range(0, heat.plans.length).mapToObj(heat::outcome).toList(),
        (System.nanoTime() - started) / 1e9);
  }

  private void take(AgentRound turn) {
    if (turn.block() > dealtBlock) {
      // An agent that is still behind has run out of rounds.
      playWhileWaiting(1);
      dealtBlock = turn.block();
    }
    Deque<double[]> queue = waiting.get(turn.agent());
    agentsWaiting += queue.isEmpty() ? 1 : 0;
    queue.add(turn.round().values().clone());
    playWhileWaiting(plans.length);
  }

  private void playWhileWaiting(int agents) {
    while (agentsWaiting >= agents) {
      for (int a = 0; a < plans.length; a++) {
        double[] observation = waiting.get(a).poll();
        if (observation != null) {
          agentsWaiting -= waiting.get(a).isEmpty() ? 1 : 0;
          play(a, observation);
        }
      }
      if (++rounds % rival.block() == 0) {
        record();
        rival.endBlock();
        publish();
      }
    }
  }

  private void play(int agent, double[] observation) {
    for (int a = 0; a < plans.length; a++) {
      earned[a] = model.reward(plans[a], observation);
      rewards[a] += earned[a];
    }
    sink.scored(agent, earned);
    rival.observe(agent, observation);
    inBlock[agent]++;
  }

  private void record() {
    for (int a = 0; a < plans.length; a++) {
      if (inBlock[a] > 0) {
        sink.accept(++blocks[a], inBlock[a], a, plans[a]);
      }
    }
    played += LongStream.of(inBlock).sum();
    Arrays.fill(inBlock, 0);
  }

  private void publish() {
    Arrays.setAll(plans, a -> publisher.plain(rival.point(a)));
  }

  private AgentResult outcome(int a) {
    return new AgentResult(
        spec.keys().get(a), rewards[a] / plans.length, blocks[a], plans[a], meter.tally(a));
  }
}

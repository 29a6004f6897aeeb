package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Policy;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.Scorer;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * One pass of one rival over a log. A rival's blocks need not be the spec's, so agents are kept in
 * step round by round.
 */
final class RivalRun {
  private final Scorer scorer;
  private final PlanPublisher publisher;
  private final Rival rival;
  private final List<Deque<double[]>> waiting;
  private long logBlock;
  private long rounds;
  private int agentsWaiting;

  private RivalRun(Spec spec, Scorer scorer, Rival rival) {
    this.scorer = scorer;
    this.rival = rival;
    publisher = new PlanPublisher(spec, spec.learner());
    waiting = Stream.<Deque<double[]>>generate(ArrayDeque::new).limit(spec.keys().size()).toList();
    decide();
  }

  static Result run(
      Playback playback,
      RivalSettings settings,
      Baselines baselines,
      RivalName name,
      double step,
      PlanSink sink) {
    Scorer scorer = new Scorer(playback, sink);
    CountedOperations operations = new CountedOperations(settings.spec());
    Rival rival = Rival.start(name, settings, operations, step);
    RivalRun run = new RivalRun(settings.spec(), scorer, rival);
    playback.forEachRound(run::take);
    run.playWhileWaiting(1);
    run.endBlock();
    Policy policy =
        new Policy(
            name.key(), operations.projections(), name.hasStep() ? step : Double.NaN, rival.note());
    return scorer.result(policy, scorer.seconds(), operations::counts, baselines);
  }

  private void take(AgentRound next) {
    if (next.block() > logBlock) {
      // An agent that is still behind has run out of rounds.
      playWhileWaiting(1);
      logBlock = next.block();
    }
    Deque<double[]> queue = waiting.get(next.agent());
    agentsWaiting += queue.isEmpty() ? 1 : 0;
    queue.add(next.round().values().clone());
    playWhileWaiting(waiting.size());
  }

  private void playWhileWaiting(int agents) {
    while (agentsWaiting >= agents) {
      for (int a = 0; a < waiting.size(); a++) {
        double[] observation = waiting.get(a).poll();
        if (observation != null) {
          agentsWaiting -= waiting.get(a).isEmpty() ? 1 : 0;
          scorer.score(a, observation);
          rival.observe(a, observation);
        }
      }
      if (++rounds % rival.block() == 0) {
        endBlock();
        rival.endBlock();
        decide();
      }
    }
  }

  private void endBlock() {
    for (int a = 0; a < waiting.size(); a++) {
      scorer.endBlock(a);
    }
  }

  private void decide() {
    for (int a = 0; a < waiting.size(); a++) {
      scorer.setPlan(a, publisher.plain(rival.point(a)));
    }
  }
}

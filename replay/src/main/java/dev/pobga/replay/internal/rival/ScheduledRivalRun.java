package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Policy;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.RoundBaselines;
import dev.pobga.replay.internal.Scorer;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayDeque;
import java.util.Deque;

/** One pass of one rival over a schedule. It is shown each round as late as the learner is. */
final class ScheduledRivalRun {
  private record Played(ScheduledRound round, double[] plan) {}

  private final ScheduledRival rival;
  private final int lead;
  private final Deque<Played> unseen = new ArrayDeque<>();

  private ScheduledRivalRun(ScheduledRival rival, int lead) {
    this.rival = rival;
    this.lead = lead;
  }

  static Result run(
      Playback playback,
      RivalSettings settings,
      Baselines baselines,
      RivalName name,
      double step,
      PlanSink sink) {
    Spec spec = settings.spec();
    Scorer scorer = new Scorer(playback, sink);
    CountedOperations operations = new CountedOperations(spec);
    ScheduledRival rival =
        switch (name) {
          case EVEN -> (round, limited) -> limited.set().even();
          case START -> (round, limited) -> RoundBaselines.start(limited, spec);
          case ROLLING -> ResolvingRival.rolling(playback, settings.window());
          case SEASONAL -> ResolvingRival.seasonal(playback);
          default -> new ScaledRival(spec, Rival.start(name, settings, operations, step));
        };
    ScheduledRivalRun run = new ScheduledRivalRun(rival, spec.lead());
    RoundSchedule schedule = playback.schedule();
    Spec next =
        schedule.play(
            round -> {
              double[] plan = run.plan(round.number(), round.spec());
              scorer.scoreAlone(round, plan);
              run.unseen.add(new Played(round, plan));
            });
    scorer.setPlan(0, run.plan(schedule.lastRound() + 1 + spec.lead(), next));
    Policy policy =
        new Policy(
            name.key(), operations.projections(), name.hasStep() ? step : Double.NaN, rival.note());
    return scorer.result(policy, scorer.seconds(), operations::counts, baselines);
  }

  private double[] plan(long round, Spec limited) {
    while (!unseen.isEmpty() && unseen.element().round().number() < round - lead) {
      Played known = unseen.remove();
      rival.observe(known.round(), known.plan());
    }
    return new PlanPublisher(limited, limited.learner()).plain(rival.point(round, limited));
  }
}

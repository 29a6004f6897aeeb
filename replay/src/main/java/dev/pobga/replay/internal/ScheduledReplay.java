package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.learner.SingleSales;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.RivalName;
import org.jspecify.annotations.Nullable;

/** Replays a lone learner by its log's own dates and outlooks. Each round is a block of its own. */
public final class ScheduledReplay implements RoundSchedule.Listener {
  private final Playback playback;
  private final ScheduleDriver driver;
  private final Scorer scorer;
  private final SingleSales singleSales;
  private final @Nullable RoundScores baselines;

  private ScheduledReplay(Playback playback, ScheduleDriver driver, PlanSink plans) {
    this.playback = playback;
    this.driver = driver;
    scorer = new Scorer(playback, plans);
    singleSales = new SingleSales(playback.spec());
    baselines = RoundScores.of(playback, scorer.fitted());
  }

  /** Runs a learner that was created at the schedule's start. */
  public static Result run(Playback playback, ScheduleDriver driver, PlanSink plans) {
    ScheduledReplay replay = new ScheduledReplay(playback, driver, plans);
    playback.schedule().play(replay);
    return replay.result();
  }

  @Override
  public void outlook(Outlook outlook) {
    driver.give(outlook);
  }

  @Override
  public void round(ScheduledRound next) {
    if (singleSales.add(next.round().values()) && playback.spec().algorithm().every() == null) {
      playback.warn(SingleSales.WARNING + ".");
    }
    PlanInForce played = driver.played(next.number());
    scorer.scoreAlone(next, played.plan());
    if (baselines != null) {
      baselines.add(next);
    }
    driver.feed(playback.scheduledFeedback(next.round().reports().get(0), played));
  }

  @Override
  public void report(Round report) {
    driver.feed(playback.scheduledFeedback(report, null));
  }

  @Override
  public void advanceTo(long time) {
    driver.advanceTo(time);
  }

  private Result result() {
    scorer.setPlan(0, driver.nextPlan());
    double seconds = scorer.seconds();
    Spec spec = playback.spec();
    long rounds = playback.log().rounds();
    boolean exact = spec.algorithm().projection() == Projection.Kind.EXACT;
    LearnerCounts counts = driver.counts(rounds);
    return scorer.result(
        new Policy(
            RivalName.POBGA, exact ? rounds / spec.algorithm().block() : 0, Double.NaN, null),
        seconds,
        agent -> counts,
        baselines == null ? null : baselines.total());
  }
}

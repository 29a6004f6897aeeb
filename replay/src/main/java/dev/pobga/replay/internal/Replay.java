package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.SingleSales;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Decide, score, then learn: each round is scored on the plans made before any agent saw it. */
public final class Replay {
  private static final String PACE_COUNTS = "pace.counts";

  private final Playback playback;
  private final Spec spec;
  private final LearnerDriver driver;
  private final Scorer scorer;
  private final @Nullable FixedPlanSearch baselines;
  private final PlanInForce[] inForce;
  private final SingleSales singleSales;
  private long block = 1;

  private Replay(Playback playback, LearnerDriver driver, PlanSink plans) {
    this.playback = playback;
    this.spec = playback.spec();
    this.driver = driver;
    singleSales = new SingleSales(spec);
    scorer = new Scorer(playback, plans);
    Model model = scorer.model();
    baselines = model == null ? null : new FixedPlanSearch(model, playback);
    inForce = new PlanInForce[spec.keys().size()];
    IntStream.range(0, inForce.length).forEach(this::decide);
  }

  /** A spec as it is replayed. Its own plans use up its budget, and not what the log spent. */
  public static SpecFile specOf(SpecFile given) {
    SpecFile spec = Playback.offline(given);
    return spec.has("pace") && !spec.has("reward") && !spec.has(PACE_COUNTS)
        ? spec.with(PACE_COUNTS, "plans")
        : spec;
  }

  /** A replay's spec for its history, whose spend was real. */
  public static SpecFile forHistory(SpecFile replayed) {
    return replayed.with(PACE_COUNTS, null);
  }

  public static Result run(Playback playback, LearnerDriver driver, PlanSink plans) {
    Replay replay = new Replay(playback, driver, plans);
    playback.forEachRound(replay::play);
    replay.endBlock();
    return replay.result();
  }

  public static Result inMemory(Playback playback, Map<String, byte[]> states, PlanSink plans) {
    return playback.isScheduled()
        ? ScheduledReplay.run(
            playback, new LocalDriver(playback.spec(), states, playback.schedule().start()), plans)
        : run(playback, new LocalDriver(playback.spec(), states, 0), plans);
  }

  public static Result inMemory(Playback playback, PlanSink plans) {
    return inMemory(playback, Map.of(), plans);
  }

  public static Result inMemory(Playback playback) {
    return inMemory(playback, PlanSink.NONE);
  }

  private void decide(int agent) {
    inForce[agent] = driver.next(agent);
    scorer.setPlan(agent, inForce[agent].plan());
  }

  private void play(AgentRound next) {
    if (next.block() > block) {
      endBlock();
    }
    if (baselines != null) {
      baselines.add(next.round().values());
    }
    // Without its calendar a spec still has a period's sums for each round.
    if (singleSales.add(next.round().values()) && playback.file().droppedCalendar() == null) {
      playback.warn(SingleSales.WARNING + ".");
    }
    scorer.score(next.agent(), next.round().values());
    driver.feed(next.agent(), playback.feedback(next.round(), inForce[next.agent()]));
  }

  private void endBlock() {
    for (int a = 0; a < inForce.length; a++) {
      if (scorer.endBlock(a) == spec.algorithm().block()) {
        decide(a);
      }
    }
    block++;
  }

  private Result result() {
    double seconds = scorer.seconds();
    long size = spec.algorithm().block();
    boolean exact = spec.algorithm().projection() == Projection.Kind.EXACT;
    long projections = exact ? LongStream.of(scorer.played()).map(n -> n / size).sum() : 0;
    return scorer.result(
        new Policy(RivalName.POBGA, projections, Double.NaN, null),
        seconds,
        driver.counts(scorer.played())::get,
        baselines == null ? null : baselines.result());
  }
}

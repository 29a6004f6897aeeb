package dev.pobga.replay.internal.rival;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.RoundBaselines;
import dev.pobga.spec.internal.RivalName;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs rivals on a log, each with the step that does best on that same log. */
public final class RivalTuner {
  /** Steps from 1 / this to this are always tried, by factors of four. */
  private static final double USUAL = 16;

  /** The search goes on to this while the best step is the last one tried. */
  private static final double FURTHEST = 4096;

  private final Playback playback;
  private final RivalSettings settings;
  private final Baselines baselines;

  /**
   * Prepares a log whose spec has a reward.
   *
   * @param known the log's baselines, if a replay has already found them
   * @param window see {@link RivalSettings}
   * @param maxSteps see {@link RivalSettings}
   */
  public RivalTuner(Playback playback, @Nullable Baselines known, int window, long maxSteps) {
    this.playback = playback;
    settings = new RivalSettings(playback.spec(), playback.mostRounds(), window, maxSteps);
    baselines = known == null ? baselinesOf(playback) : known;
  }

  /** With the usual cap on steps. */
  public RivalTuner(Playback playback, @Nullable Baselines known, int window) {
    this(playback, known, window, RivalSettings.affordableSteps(playback.items().size()));
  }

  /** A rival's best run with the default window and cap. */
  public static Result best(Playback playback, RivalName rival) {
    return new RivalTuner(playback, null, RivalName.DEFAULT_WINDOW).run(rival, PlanSink.NONE);
  }

  private static Baselines baselinesOf(Playback playback) {
    if (playback.isScheduled()) {
      RoundBaselines rounds = new RoundBaselines(playback, requireNonNull(playback.spec().model()));
      playback.schedule().play(rounds::add);
      return rounds.total();
    }
    Hindsight hindsight = Baselines.hindsight(requireNonNull(playback.spec().model()), playback);
    playback.forEachRound(next -> hindsight.add(next.round().values()));
    return Baselines.of(playback.spec(), hindsight);
  }

  /**
   * The rival's best run, whose counts and plans are those of that run alone.
   *
   * @throws InvalidInputException if the rival needs something that the set cannot do
   */
  public Result run(RivalName rival, PlanSink plans) {
    if (!rival.hasStep()) {
      return runOnce(rival, 1, plans);
    }
    Result best = tune(step -> runOnce(rival, step, PlanSink.NONE));
    return plans.equals(PlanSink.NONE) ? best : runOnce(rival, best.policy().step(), plans);
  }

  private Result runOnce(RivalName rival, double step, PlanSink plans) {
    return playback.isScheduled()
        ? ScheduledRivalRun.run(playback, settings, baselines, rival, step, plans)
        : RivalRun.run(playback, settings, baselines, rival, step, plans);
  }

  private static Result tune(DoubleFunction<Result> run) {
    Result best = run.apply(1);
    for (double far = 4; far <= FURTHEST; far *= 4) {
      double sofar = best.policy().step();
      if (far <= USUAL || sofar == far / 4) {
        best = better(best, run.apply(far));
      }
      if (far <= USUAL || sofar == 4 / far) {
        best = better(best, run.apply(1 / far));
      }
    }
    double coarse = best.policy().step();
    return better(better(best, run.apply(coarse * 2)), run.apply(coarse / 2));
  }

  private static Result better(Result old, Result other) {
    return other.worst().reward() > old.worst().reward() ? other : old;
  }
}

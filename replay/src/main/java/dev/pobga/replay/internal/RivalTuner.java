package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.rival.RivalSettings;
import dev.pobga.spec.internal.RivalName;
import java.util.function.DoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Runs rivals on a log, each with the step that does best on that same log. */
public final class RivalTuner {
  /** Steps from 1 / this to this are always tried, by factors of four. */
  private static final double USUAL = 16;

  /** The search goes on to this while the best step is the last one tried. */
  private static final double FURTHEST = 4096;

  private final Playback playback;
  private final RivalSettings field;
  private final Baselines yardstick;

  /**
   * Prepares a log whose spec has a reward.
   *
   * @param known the log's yardstick, if a replay has already found it
   * @param window see {@link RivalSettings}
   * @param maxSteps see {@link RivalSettings}
   */
  public RivalTuner(Playback playback, @Nullable Baselines known, int window, long maxSteps) {
    this.playback = playback;
    Spec spec = playback.spec();
    Hindsight hindsight = Baselines.hindsight(requireNonNull(spec.model()), playback);
    long[] rounds = new long[spec.keys().size()];
    playback.deal(
        turn -> {
          rounds[turn.agent()]++;
          if (known == null) {
            hindsight.add(turn.round().values());
          }
        });
    field = new RivalSettings(spec, LongStream.of(rounds).max().orElse(0), window, maxSteps);
    yardstick = known == null ? Baselines.of(spec, hindsight) : known;
  }

  /** With the default window and cap. */
  public static RivalTuner of(Playback playback) {
    long steps = RivalSettings.affordableSteps(playback.spec().items().size());
    return new RivalTuner(playback, null, RivalName.DEFAULT_WINDOW, steps);
  }

  /**
   * The rival's best run, whose counts and plans are those of that run alone.
   *
   * @throws InvalidInputException if the rival needs something that the set cannot do
   */
  public Result run(RivalName rival, PlanSink plans) {
    if (!rival.hasStep()) {
      return heat(rival, 1, plans);
    }
    Result best = tune(step -> heat(rival, step, PlanSink.NONE));
    return plans.equals(PlanSink.NONE) ? best : heat(rival, best.entrant().step(), plans);
  }

  private Result heat(RivalName rival, double step, PlanSink plans) {
    return RivalRun.run(playback, field, yardstick, rival, step, plans);
  }

  private static Result tune(DoubleFunction<Result> run) {
    Result best = run.apply(1);
    for (double far = 4; far <= FURTHEST; far *= 4) {
      double sofar = best.entrant().step();
      if (far <= USUAL || sofar == far / 4) {
        best = better(best, run.apply(far));
      }
      if (far <= USUAL || sofar == 4 / far) {
        best = better(best, run.apply(1 / far));
      }
    }
    double coarse = best.entrant().step();
    return better(better(best, run.apply(coarse * 2)), run.apply(coarse / 2));
  }

  private static Result better(Result old, Result other) {
    return other.worst().reward() > old.worst().reward() ? other : old;
  }
}

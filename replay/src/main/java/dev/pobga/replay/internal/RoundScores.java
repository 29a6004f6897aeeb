package dev.pobga.replay.internal;

import dev.pobga.core.internal.model.Model;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.ScheduledRound;
import org.jspecify.annotations.Nullable;

/** Scores the start, the even split and foresight round by round, each under the round's limits. */
public interface RoundScores {
  /** How many ways of planning are scored. */
  int COUNT = 3;

  /** Scores a round, and returns what each of the three earned on it, in the order above. */
  double[] add(ScheduledRound next);

  /** The baselines, once every round has been added. */
  Baselines total();

  /** The scores on a spec's model, or on what was fitted to its log; null if there is neither. */
  static @Nullable RoundScores of(Playback playback, @Nullable FittedModel fitted) {
    if (fitted != null && fitted.curves() instanceof LoggedCurves.ByRound curves) {
      return new CurveBaselines(playback.spec(), curves);
    }
    Model model = Scorer.steadyModel(playback.spec(), fitted);
    return model == null ? null : new RoundBaselines(playback, model);
  }
}

package dev.pobga.replay.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one of a template's learners.
 *
 * @param name its name
 * @param rounds its rounds
 * @param reward what the spec's own algorithm earned; NaN if there is no score
 * @param share that over what foresight earns if that is known, or else its best fixed plan
 * @param gain that less what its starting plan earns
 * @param json its whole result, if wanted, as text because that takes a fraction of the memory
 */
public record LearnerResult(
    String name, long rounds, double reward, double share, double gain, @Nullable String json) {
  public static LearnerResult of(Result own, @Nullable String json) {
    double reward = own.worst().reward();
    double gain =
        own.baselines() == null ? Double.NaN : Figures.difference(reward, own.baselines().start());
    return new LearnerResult(
        own.spec().learner(), own.rounds(), reward, own.shareOfCeiling(), gain, json);
  }

  /** The learners by falling gain, with only so many at each end. */
  public static List<LearnerResult> ends(List<LearnerResult> learners, int each) {
    List<LearnerResult> ranked = new ArrayList<>(learners);
    ranked.sort(Comparator.comparingDouble(learner -> -learner.gain()));
    if (ranked.size() > 2 * each) {
      ranked.subList(each, ranked.size() - each).clear();
    }
    return ranked;
  }
}

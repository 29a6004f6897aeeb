package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.fit.Curves;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Curves fitted to a whole log of spend and outcomes, and how well curves fitted to its first four
 * fifths predict the rest.
 *
 * @param curves the curves of the whole log
 * @param baseline what a round earns with no spend at all, which no score includes
 * @param loggedReward what the logged spend earns a round on the curves
 * @param loggedCost what it cost a round
 * @param mostLogged the most that each item had in any round
 * @param heldOut the check
 */
public record FittedModel(
    Curves curves,
    double baseline,
    double loggedReward,
    double loggedCost,
    double[] mostLogged,
    HeldOut heldOut) {
  private static final double TRAINED_ON = 0.8;

  /** Amounts this many times the most that was logged lie where the curves are guesses. */
  private static final double FAR = 1.2;

  static FittedModel of(Playback playback) {
    Spec spec = playback.spec().alone();
    Learner learner = Learner.inMemory(spec, spec.learner(), null);
    Fit fit = requireNonNull(learner.fit());
    Log log = playback.log();
    long trained = (long) Math.ceil(TRAINED_ON * (double) log.rounds());
    HeldOut heldOut = new HeldOut(spec);
    log.forEach(
        round -> {
          long seen = learner.counts().used();
          if (seen == trained) {
            fit.solve();
            heldOut.freeze(fit);
          }
          heldOut.add(round);
          learner.accept(playback.feedback(round, null), 0);
        });
    fit.solve();
    double[] logged = new double[2];
    double[] most = new double[spec.items().size()];
    log.forEach(
        round -> {
          double[] spent = requireNonNull(round.spent());
          Arrays.setAll(most, i -> Math.max(most[i], spent[i]));
          logged[0] += fit.curves().reward(spent, spent) / (double) log.rounds();
          logged[1] += Vectors.dot(spec.set().cost(), spent) / (double) log.rounds();
        });
    return new FittedModel(fit.curves(), fit.baseline(), logged[0], logged[1], most, heldOut);
  }

  /** The check and its warnings, a sentence each. */
  public List<String> describe(Items items, double[] plan) {
    List<String> lines = new ArrayList<>();
    if (Double.isNaN(heldOut.explained())) {
      lines.add("The log is too short or too even to check the curves on its end.");
    } else {
      lines.add(
          String.format(
              Locale.ROOT,
              "On the held-out last %,d rounds the curves are off by %.1f%% on average, and the"
                  + " earlier mean by %.1f%% (R2 %.2f).",
              heldOut.rounds(),
              100 * heldOut.error(),
              100 * heldOut.errorOfMean(),
              heldOut.explained()));
    }
    if (heldOut.explained() <= 0) {
      lines.add("They predict no better than that mean, so do not trust these scores.");
    }
    List<String> beyond =
        IntStream.range(0, plan.length)
            .filter(i -> plan[i] > FAR * mostLogged[i])
            .mapToObj(items::name)
            .toList();
    if (!beyond.isEmpty()) {
      lines.add(
          "The plan gives "
              + Text.list(beyond)
              + " more than the log ever did, where the curves are a guess. A set.max would hold it"
              + " back.");
    }
    return lines;
  }
}

package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.fit.Curves;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.report.Ages;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.read.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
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
    LoggedCurves curves,
    double baseline,
    double loggedReward,
    double loggedCost,
    double[] mostLogged,
    HeldOut heldOut) {
  private static final double TRAINED_ON = 0.8;

  /** Amounts this many times the most that was logged lie where the curves are guesses. */
  private static final double FAR = 1.2;

  /** Fits a log of spend and outcomes. */
  public static FittedModel of(Playback playback) {
    return playback.spec().solvesCurves() ? byRound(playback) : steady(playback);
  }

  private static long trainedOn(Playback playback) {
    return (long) Math.ceil(TRAINED_ON * (double) playback.log().rounds());
  }

  private static FittedModel steady(Playback playback) {
    Spec spec = playback.spec().alone();
    Learner learner = Learner.inMemory(spec, spec.learner(), null);
    Fit fit = requireNonNull(learner.fit());
    Log log = playback.log();
    HeldOut heldOut = new HeldOut(spec);
    long[] seen = {0};
    log.forEach(
        round -> {
          if (seen[0]++ == trainedOn(playback)) {
            fit.solve();
            Curves frozen = fit.curves().copy();
            double baseline = fit.baseline();
            heldOut.freeze(
                (number, spent) -> new HeldOut.Prediction(baseline, i -> frozen.at(i, spent[i])));
          }
          heldOut.add(round, seen[0]);
          learner.accept(playback.feedback(round, null), 0);
        });
    fit.solve();
    Logged logged = new Logged(playback);
    log.forEach(
        round ->
            logged.add(requireNonNull(round.spent()), spent -> fit.curves().reward(spent, spent)));
    return new FittedModel(
        new LoggedCurves.Steady(fit.curves()),
        fit.baseline(),
        logged.reward,
        logged.cost,
        logged.most,
        heldOut);
  }

  private static FittedModel byRound(Playback playback) {
    Spec spec = playback.spec();
    RoundSchedule schedule = playback.schedule();
    Calendar calendar = spec.algorithm().every();
    Ages ages = new Ages(spec);
    long end = calendar == null ? 0 : calendar.startOf(schedule.lastRound() + 1);
    HeldOut heldOut = new HeldOut(spec);
    Map<Long, double[][]> features = new HashMap<>();
    History history =
        History.watched(
            playback,
            (learner, next) -> {
              CurveModel frozen = features.size() == trainedOn(playback) ? learner.curves() : null;
              features.put(next.number(), ReportedRound.compact(learner.featuresOf(next.number())));
              if (frozen != null) {
                heldOut.freeze(
                    (number, spent) -> {
                      RoundCurves round = new LoggedCurves.ByRound(frozen, features).in(number);
                      return new HeldOut.Prediction(
                          round.baseline(), i -> round.earnedBy(i, spent[i]));
                    });
              }
              // The log's last outcomes are not final, so they can check nothing.
              if (ages.of(next.number(), end) == ages.mature()) {
                heldOut.add(next.round(), next.number());
              }
            });
    CurveModel model = history.learner().curves();
    if (model == null) {
      throw new InvalidInputException(
          "the log has no spend with an outcome above 0, so there are no curves to score plans on."
              + " Check log.spent and log.value.");
    }
    LoggedCurves.ByRound curves = new LoggedCurves.ByRound(model, features);
    Logged logged = new Logged(playback);
    schedule.forEachRound(
        (round, number) -> {
          RoundCurves own = curves.in(number);
          logged.add(
              requireNonNull(round.spent()),
              spent ->
                  IntStream.range(0, spent.length).mapToDouble(i -> own.earnedBy(i, spent[i])).sum()
                      - spec.minReturn() * Vectors.dot(spec.set().cost(), spent));
        });
    return new FittedModel(
        curves, model.ordinary().baseline(), logged.reward, logged.cost, logged.most, heldOut);
  }

  /** The means and the largest amounts of the log's own spend. */
  private static final class Logged {
    private final double[] costs;
    private final double rounds;
    final double[] most;
    double reward;
    double cost;

    Logged(Playback playback) {
      costs = playback.spec().set().cost();
      rounds = (double) playback.log().rounds();
      most = new double[costs.length];
    }

    void add(double[] spent, ToDoubleFunction<double[]> earned) {
      Arrays.setAll(most, i -> Math.max(most[i], spent[i]));
      reward += earned.applyAsDouble(spent) / rounds;
      cost += Vectors.dot(costs, spent) / rounds;
    }
  }

  /** What the log's own spend earns on the curves in so many rounds, in a sentence. */
  public String describeLogged(double rounds) {
    return "On the same curves the spend in the log, which cost %s a round, earns %s in all."
        .formatted(Figures.amount(loggedCost), Figures.amount(loggedReward * rounds));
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

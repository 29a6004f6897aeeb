package dev.pobga.replay.internal;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RemainingCaps;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.SeparableHindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.hindsight.Rounds;
import java.util.function.IntToDoubleFunction;

/**
 * What fixed plans would have earned over a whole log; in a network, on average over the agents.
 *
 * @param plan the best fixed plan in hindsight; empty where limits differ by round, so that there
 *     is none
 * @param reward what it earns, or NaN
 * @param upperBound what no fixed plan can beat
 * @param even what the even split earns
 * @param start what the spec's start earns
 * @param foresight what a planner who knew each round would earn; NaN unless rounds are scheduled
 */
public record Baselines(
    double[] plan, double reward, double upperBound, double even, double start, double foresight) {

  public static Baselines of(Spec spec, Hindsight rounds) {
    PlanPublisher publisher = new PlanPublisher(spec, spec.learner());
    Hindsight.Best best = rounds.solve(spec.set());
    double[] plan = best.plan();
    if (spec.units() != null
        && spec.units().coversAll()
        && spec.set() instanceof Budget
        && rounds instanceof SeparableHindsight separable) {
      plan = inUnits(plan, spec.budget(), spec.units(), separable);
    }
    plan = publisher.plain(plan);
    double[] rewards =
        rounds.rewards(
            plan, publisher.plain(spec.set().even()), publisher.plain(spec.algorithm().start()));
    double bound = Math.max(rewards[0], best.upperBound());
    int agents = spec.keys().size();
    return new Baselines(
        plan,
        rewards[0] / agents,
        bound / agents,
        rewards[1] / agents,
        rewards[2] / agents,
        Double.NaN);
  }

  /** An empty record for all the rounds of a playback. It stays small however many come. */
  public static Hindsight hindsight(Model model, Playback playback) {
    Rounds rounds = action -> playback.forEachRound(next -> action.accept(next.round().values()));
    return rounds.hindsight(model, playback.spec());
  }

  /** From a unit below the best amounts, adds each unit where it earns most for its cost. */
  private static double[] inUnits(
      double[] best, Budget set, Units units, SeparableHindsight rounds) {
    double[] plan = new double[best.length];
    RemainingCaps caps = set.remainingCaps(plan);
    IntToDoubleFunction next = i -> units.times(i, units.countIn(i, plan[i]) + 1);
    IntToDoubleFunction gain =
        i -> (rounds.earned(i, next.applyAsDouble(i)) - rounds.earned(i, plan[i])) / set.cost()[i];
    Ranking ranking = new Ranking(plan.length);
    for (int i = 0; i < plan.length; i++) {
      caps.set(i, Math.max(plan[i], units.times(i, units.countIn(i, best[i]) - 1)));
      ranking.add(i, gain.applyAsDouble(i));
    }
    for (long added = 0; !ranking.isEmpty() && added < 1000L * plan.length; added++) {
      int i = ranking.take();
      if (gain.applyAsDouble(i) > 0 && caps.canAfford(i, next.applyAsDouble(i))) {
        caps.set(i, next.applyAsDouble(i));
        ranking.add(i, gain.applyAsDouble(i));
      }
    }
    return plan;
  }

  public boolean hasBestFixed() {
    return !Double.isNaN(reward);
  }

  public boolean hasForesight() {
    return !Double.isNaN(foresight);
  }

  /** A reward over what foresight earns if that is known, or else over the best fixed plan's. */
  public double shareOfCeiling(double earned) {
    return !hasForesight() ? share(earned) : foresight > 0 ? earned / foresight : Double.NaN;
  }

  /** A reward over the best fixed plan's; NaN if there is none, or it earns nothing. */
  public double share(double earned) {
    return reward > 0 ? earned / reward : Double.NaN;
  }

  /** The gain or loss against keeping the spec's start, in a sentence. */
  public String verdict(String name, double earned) {
    double gain = Figures.difference(earned, start);
    if (gain == 0) {
      return name + " earned the same as keeping the starting plan.";
    }
    double size = Math.abs(gain);
    return "%s earned %s%s %s than keeping the starting plan."
        .formatted(
            name,
            size < 10_000 ? Text.number(size, 4) : Figures.amount(size),
            start > 0 ? " (" + Figures.percent(size / start).replace(",", "") + ")" : "",
            gain > 0 ? "more" : "LESS");
  }
}

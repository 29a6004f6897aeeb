package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches a convex set for a plan of allowed amounts. It solves without regard to them, sends the
 * items that are nearest to an allowed amount there, and solves again. From a dead end it goes back
 * and sends fewer, or one the other way. The problem is NP-hard, so the solves are counted, and the
 * first plan found is the answer.
 */
final class Branching {
  /** The problem without regard to allowed amounts. */
  interface Relaxed {
    /** Its answer within these bounds, or null if there is none. */
    double @Nullable [] solve(double[] low, double[] high);

    /** A plan that can be had from an answer with no further solve, if there is one. */
    default double @Nullable [] shortcut(double[] answer, int[] undecided) {
      return null;
    }
  }

  private static final int MIN_SOLVES = 60;
  private static final int MAX_SOLVES = 400;

  /** In the measure of {@link PlanSet#oracleWork}. */
  private static final long MAX_WORK = 20_000_000;

  /** One in so many undecided items is sent at once, so the solves grow as the log of the items. */
  private static final int BATCH = 3;

  private final PlanSet set;
  private final AllowedAmounts allowed;
  private final Relaxed relaxed;
  private int solvesLeft;

  Branching(PlanSet set, AllowedAmounts allowed, Relaxed relaxed) {
    this.set = set;
    this.allowed = allowed;
    this.relaxed = relaxed;
    solvesLeft = mostSolves(set);
  }

  static int mostSolves(PlanSet set) {
    return (int) Vectors.clamp((double) MAX_WORK / set.oracleWork(), MIN_SOLVES, MAX_SOLVES);
  }

  /** A plan within the bounds, or null if none was found. */
  double @Nullable [] search(double[] low, double[] high) {
    double[] answer = solvesLeft-- > 0 ? relaxed.solve(low, high) : null;
    if (answer == null) {
      return null;
    }
    int[] undecided = undecided(answer);
    if (undecided.length == 0) {
      return settled(set, allowed, answer);
    }
    double[] plan = relaxed.shortcut(answer, undecided);
    for (int count = (undecided.length + BATCH - 1) / BATCH;
        plan == null && count > 0;
        count /= 2) {
      plan = send(answer, Arrays.copyOf(undecided, count), true, low, high);
    }
    return plan != null ? plan : send(answer, new int[] {undecided[0]}, false, low, high);
  }

  /**
   * The plan without rounding error, or null if it has an amount that is not allowed or breaks a
   * limit.
   */
  static double @Nullable [] settled(PlanSet set, AllowedAmounts allowed, double[] near) {
    double[] plan = new double[near.length];
    double[] floors = new double[near.length];
    Units units = allowed.units();
    for (int i = 0; i < plan.length; i++) {
      plan[i] = allowed.below(i, near[i]);
      if (plan[i] != allowed.above(i, near[i])) {
        return null;
      }
      floors[i] =
          units != null && units.covers(i)
              ? plan[i]
              : Math.max(set.lower()[i], Math.min(plan[i], allowed.minIfUsed()[i]));
    }
    set.repair(plan, floors);
    return set.keeps(plan) ? plan : null;
  }

  /** The items whose amounts are not allowed, those nearest to an allowed one first. */
  private int[] undecided(double[] answer) {
    Ranking ranking = new Ranking(answer.length);
    int count = 0;
    for (int i = 0; i < answer.length; i++) {
      if (allowed.below(i, answer[i]) != allowed.above(i, answer[i])) {
        ranking.add(i, Math.abs(part(i, answer[i]) - 0.5));
        count++;
      }
    }
    return IntStream.generate(ranking::take).limit(count).toArray();
  }

  /** How far an amount is from the allowed one below it toward the one above, from 0 to 1. */
  private double part(int item, double amount) {
    double below = allowed.below(item, amount);
    return (amount - below) / (allowed.above(item, amount) - below);
  }

  private double @Nullable [] send(
      double[] answer, int[] items, boolean nearer, double[] low, double[] high) {
    double[] least = low.clone();
    double[] most = high.clone();
    for (int i : items) {
      if ((part(i, answer[i]) >= 0.5) == nearer) {
        least[i] = allowed.above(i, answer[i]);
      } else {
        most[i] = allowed.below(i, answer[i]);
      }
      if (least[i] > most[i] * (1 + PlanSet.ROUNDING)) {
        return null;
      }
      most[i] = Math.max(least[i], most[i]);
    }
    return search(least, most);
  }
}

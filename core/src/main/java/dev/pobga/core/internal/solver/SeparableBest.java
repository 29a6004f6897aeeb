package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Pieces;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The best fixed plan for a separable, concave reward, on a set that is no simple budget. */
final class SeparableBest {
  private static final int PIECES_A_SIDE = 3;
  private static final double SHRINK = 0.5;
  private static final double FINEST = 1e-10;
  private static final double STILL_MOVING = 1e-4;
  private static final int MAX_SOLVES = 150;

  /** The width, as a share of an item's range, over which slopes are taken for the upper bound. */
  private static final double CHORD = 1e-6;

  private static final int FRANK_WOLFE_STEPS = 2000;

  private final SeparableHindsight rounds;
  private final PlanSet set;
  private final int d;

  SeparableBest(SeparableHindsight rounds, PlanSet set) {
    this.rounds = rounds;
    this.set = set;
    this.d = set.dimension();
  }

  /**
   * Solves on chords, in an ever narrower window round the last answer, which no step makes worse.
   */
  Hindsight.Best byPieces(Polyhedron polyhedron) {
    double[] plan = set.even();
    double earned = rounds.reward(plan);
    double width = 0.25;
    for (int solves = 0; width > FINEST && solves < MAX_SOLVES; solves++) {
      double[] next = polyhedron.maximise(chords(plan, width));
      double gain = set.contains(next, 1e-9) ? rounds.reward(next) - earned : 0;
      if (gain > 0) {
        plan = next;
        earned = rounds.reward(next);
      }
      // While a window still gains in proportion to its width, the plan is still moving.
      width *= gain > STILL_MOVING * width * earned ? 1 : SHRINK;
    }
    return new Hindsight.Best(plan, earned + roomAbove(polyhedron, plan));
  }

  private Pieces chords(double[] plan, double width) {
    Pieces pieces = new Pieces(new double[d][], new double[d][]);
    for (int i = 0; i < d; i++) {
      int item = i;
      double[] knots =
          DoubleStream.concat(
                  DoubleStream.of(set.lower()[i], set.upper()[i]),
                  IntStream.rangeClosed(-PIECES_A_SIDE, PIECES_A_SIDE)
                      .mapToDouble(k -> along(item, plan[item], k * width)))
              .sorted()
              .distinct()
              .toArray();
      pieces.lengths()[i] =
          IntStream.range(1, knots.length).mapToDouble(k -> knots[k] - knots[k - 1]).toArray();
      pieces.slopes()[i] =
          IntStream.range(1, knots.length)
              .mapToDouble(k -> chord(item, knots[k - 1], knots[k]))
              .toArray();
    }
    return pieces;
  }

  private double along(int item, double amount, double share) {
    return Vectors.clamp(
        amount + share * (set.upper()[item] - set.lower()[item]),
        set.lower()[item],
        set.upper()[item]);
  }

  private double chord(int item, double from, double to) {
    return to > from ? (rounds.earned(item, to) - rounds.earned(item, from)) / (to - from) : 0;
  }

  /**
   * A concave curve lies below each chord's extension. So the chords either side of the plan bound
   * it from above, but for a small gap over the chords themselves.
   */
  private double roomAbove(Polyhedron polyhedron, double[] plan) {
    Pieces bound = new Pieces(new double[d][], new double[d][]);
    double room = 0;
    for (int i = 0; i < d; i++) {
      double step = CHORD * (set.upper()[i] - set.lower()[i]);
      double right = chord(i, plan[i], plan[i] + step);
      double left = Math.max(right, chord(i, plan[i] - step, plan[i]));
      bound.lengths()[i] = new double[] {plan[i] - set.lower()[i], set.upper()[i] - plan[i]};
      bound.slopes()[i] = new double[] {left, right};
      room += (left - right) * step;
    }
    double[] top = polyhedron.maximise(bound);
    for (int i = 0; i < d; i++) {
      room += bound.slopes()[i][top[i] < plan[i] ? 0 : 1] * (top[i] - plan[i]);
    }
    return Math.max(0, room);
  }

  /** Frank-Wolfe steps, for a set that has only an oracle. Each one's tangent bounds the best. */
  Hindsight.Best byOracle() {
    double[] plan = set.even();
    double[] best = plan.clone();
    double[] slope = new double[d];
    double[] vertex = new double[d];
    double bestEarned = Double.NEGATIVE_INFINITY;
    double bound = Double.POSITIVE_INFINITY;
    for (int step = 0; step < FRANK_WOLFE_STEPS; step++) {
      double earned = rounds.reward(plan);
      if (earned > bestEarned) {
        bestEarned = earned;
        Vectors.copy(plan, best);
      }
      Arrays.setAll(
          slope, i -> chord(i, along(i, plan[i], -CHORD / 100), along(i, plan[i], CHORD / 100)));
      set.maximise(slope, vertex);
      bound = Math.min(bound, earned + Vectors.dot(slope, vertex) - Vectors.dot(slope, plan));
      Vectors.moveToward(plan, 2.0 / (step + 3), vertex);
    }
    return new Hindsight.Best(best, bound);
  }
}

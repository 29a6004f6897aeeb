package dev.pobga.core.internal.set;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.Vectors;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rounds a plan in a polyhedron to whole units. The distance from the plan is made linear between
 * whole amounts, so that a vertex is nearest. On a flow or an assignment with one unit every vertex
 * is whole, and one solve is enough. Elsewhere a vertex has at most one broken amount for each
 * constraint, and {@link Branching} settles those.
 */
final class WholePlans implements Branching.Relaxed {
  /** So many broken amounts are tried up and down in every way, before any further solve. */
  private static final int MAX_TRIED = 8;

  // Slopes for each unit of money. Between two whole amounts a slope lies between -1 and 1.
  private static final double IN_FULL_LIMIT = 2;
  private static final double BEYOND_A_UNIT = 10;
  private static final double WITHOUT_A_UNIT = 0.5;

  private final Polyhedron set;
  private final AllowedAmounts allowed;
  private final double[] target;
  private final IntToDoubleFunction draws;
  private final double[] filling;

  /** An item goes up if its remainder passes its draw, as far as the limits allow. */
  WholePlans(Polyhedron set, AllowedAmounts allowed, double[] target, IntToDoubleFunction draws) {
    this.set = set;
    this.allowed = allowed;
    this.target = target;
    this.draws = draws;
    filling = set.filling(target);
  }

  /** Looks within one unit of the plan, and only then in the whole of the bounds. */
  double @Nullable [] within(double[] low, double[] bound) {
    Units units = requireNonNull(allowed.units());
    double[] high = units.caps(bound);
    double[] least = low.clone();
    double[] most = high.clone();
    for (int i = 0; i < low.length; i++) {
      if (units.covers(i)) {
        least[i] = Vectors.clamp(allowed.below(i, target[i]), low[i], high[i]);
        most[i] = Vectors.clamp(allowed.above(i, target[i]), low[i], high[i]);
      }
    }
    double[] plan = new Branching(set, allowed, this).search(least, most);
    plan = plan != null ? plan : new Branching(set, allowed, this).search(low, high);
    if (plan != null && set.fillsTotal()) {
      spendTheRest(plan, high);
    }
    return plan;
  }

  @Override
  public double @Nullable [] solve(double[] low, double[] high) {
    Pieces pieces = new Pieces(new double[low.length][], new double[low.length][]);
    for (int i = 0; i < low.length; i++) {
      double below = allowed.below(i, target[i]);
      double above = allowed.above(i, target[i]);
      double from = Vectors.clamp(below, low[i], high[i]);
      double to = Vectors.clamp(above, low[i], high[i]);
      double level = filling[i] > 0 ? IN_FULL_LIMIT : 0;
      double between =
          above > below ? (target[i] - below) / (above - below) - draws.applyAsDouble(i) : 0;
      double beyond = requireNonNull(allowed.units()).covers(i) ? BEYOND_A_UNIT : WITHOUT_A_UNIT;
      pieces.lengths()[i] = new double[] {from - low[i], to - from, high[i] - to};
      pieces.slopes()[i] =
          new double[] {
            level + beyond, level + Vectors.clamp(between, -beyond, beyond), level - beyond
          };
      Vectors.scale(pieces.slopes()[i], set.cost()[i]);
    }
    double[] answer = set.maximise(low, high, pieces);
    return set.keeps(answer) ? answer : null;
  }

  @Override
  public double @Nullable [] shortcut(double[] answer, int[] undecided) {
    // Each bit sends one amount to the further of its neighbours. With more, all go down.
    boolean few = undecided.length <= MAX_TRIED;
    for (int way = 0; way < (few ? 1 << undecided.length : 1); way++) {
      double[] plan = answer.clone();
      for (int k = 0; k < undecided.length; k++) {
        int i = undecided[undecided.length - 1 - k];
        double below = allowed.below(i, answer[i]);
        double above = allowed.above(i, answer[i]);
        boolean nearerAbove = above - answer[i] < answer[i] - below;
        plan[i] = few && nearerAbove == ((way >> k & 1) == 0) ? above : below;
      }
      double[] settled = set.keeps(plan) ? Branching.settled(set, allowed, plan) : null;
      if (settled != null) {
        return settled;
      }
    }
    return null;
  }

  /** Adds what still fits, first to the items that rounding took most from. */
  private void spendTheRest(double[] plan, double[] high) {
    Ranking ranking = new Ranking(plan.length);
    IntStream.range(0, plan.length)
        .forEach(i -> ranking.add(i, (target[i] - plan[i]) * set.cost()[i]));
    while (!ranking.isEmpty()) {
      int i = ranking.take();
      double before = plan[i];
      double room = set.roomFor(i, plan) + PlanSet.ROUNDING * set.upper()[i];
      plan[i] = Math.max(before, allowed.below(i, Math.min(high[i], before + room)));
      plan[i] = plan[i] == before || set.keeps(plan) ? plan[i] : before;
    }
  }
}

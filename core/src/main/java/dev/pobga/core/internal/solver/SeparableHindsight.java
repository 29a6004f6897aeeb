package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;

/** The rounds of a concave model in which each item earns on its own. */
public interface SeparableHindsight extends Hindsight {
  /** What an amount of one item would have earned over all the rounds. */
  double earned(int item, double amount);

  /** The exact best plan in a budget. */
  double[] best(Budget set);

  /** How much more than {@code best} any plan in the budget could earn. */
  double gap(Budget set, double[] best);

  @Override
  default double reward(double[] plan) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      sum += earned(i, plan[i]);
    }
    return sum;
  }

  @Override
  default Best solve(PlanSet set) {
    if (set instanceof Budget budget) {
      double[] plan = best(budget);
      return new Best(plan, reward(plan) + gap(budget, plan));
    }
    SeparableBest search = new SeparableBest(this, set);
    return set instanceof Polyhedron polyhedron ? search.byPieces(polyhedron) : search.byOracle();
  }
}

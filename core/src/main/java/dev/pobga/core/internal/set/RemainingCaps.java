package dev.pobga.core.internal.set;

/** What is left under each cap while a plan is built greedily, item by item. */
public final class RemainingCaps {
  private final CapTree tree;
  private final double[] cost;
  private final double[] upper;
  private final double[] plan;
  private final double[] left;

  RemainingCaps(CapTree tree, double[] cost, double[] upper, double[] plan, double[] left) {
    this.tree = tree;
    this.cost = cost;
    this.upper = upper;
    this.plan = plan;
    this.left = left;
  }

  /** Whether the total is used up. */
  public boolean isEmpty() {
    return left[left.length - 1] <= 0;
  }

  /** The money left under the tightest cap that holds the item. */
  public double left(int item) {
    double money = Double.POSITIVE_INFINITY;
    for (int c = tree.innermost(item); c >= 0; c = tree.parent(c)) {
      money = Math.min(money, left[c]);
    }
    return Math.max(0, money);
  }

  /** Whether the item can have this amount, to within rounding error. */
  public boolean canAfford(int item, double amount) {
    Cap total = tree.caps().get(left.length - 1);
    return amount <= upper[item]
        && (amount - plan[item]) * cost[item] <= left(item) + PlanSet.ROUNDING * total.max() / 2;
  }

  /** Gives the item exactly this amount, which it can afford. */
  public void set(int item, double amount) {
    spend(item, (amount - plan[item]) * cost[item]);
    plan[item] = amount;
  }

  private void spend(int item, double money) {
    for (int c = tree.innermost(item); c >= 0; c = tree.parent(c)) {
      left[c] -= money;
    }
  }

  /** Raises the item as near to {@code amount} as the limits allow; true if it got there. */
  public boolean raise(int item, double amount) {
    double target = Math.min(amount, upper[item]);
    double wanted = (target - plan[item]) * cost[item];
    if (wanted > 0) {
      double money = Math.min(wanted, left(item));
      plan[item] = money == wanted ? target : Math.min(target, plan[item] + money / cost[item]);
      spend(item, money);
    }
    return plan[item] >= amount;
  }
}

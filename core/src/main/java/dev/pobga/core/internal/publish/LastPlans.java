package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * What {@code guard.max_change} measures from where limits differ by round: the last plan as it
 * would have been without its round's limits, fitted to the new round's. So an item that was closed
 * for a day goes straight back, and a change of total is no change of plan.
 */
public final class LastPlans {
  private static final class Entry {
    long round;
    final double[] amounts;
    boolean spentAll;

    /** Whether the amounts are a plan as it was published under the spec's own limits. */
    boolean asPublished = true;

    Entry(double[] amounts) {
      this.amounts = amounts;
    }

    void transfer(Transfer io) {
      round = io.whole(round);
      io.byItem(amounts);
      spentAll = io.flag(spentAll);
      asPublished = io.flag(asPublished);
    }
  }

  private final Spec spec;
  private final ItemPages pages;

  public LastPlans(Spec spec, Pages pages) {
    this.spec = spec;
    this.pages = new ItemPages(pages, Pages.Kind.LAST_PLAN, spec.items());
  }

  /**
   * The plan to stay near in a round's set.
   *
   * @param last the last decision's plan, or null if there is none
   */
  public double @Nullable [] before(long round, double @Nullable [] last, PlanSet set) {
    if (last == null || !Double.isFinite(spec.guard().maxChange())) {
      return null;
    }
    Entry entry = previous(round, last);
    return entry.asPublished && set.equals(spec.set())
        ? entry.amounts
        : set.scaleInto(entry.amounts, entry.spentAll);
  }

  /** Notes the plan that has been made for a round. */
  public void add(
      long round, double @Nullable [] last, double[] plan, PlanSet set, RoundLimits limits) {
    if (!Double.isFinite(spec.guard().maxChange())) {
      return;
    }
    Entry before = previous(round, last == null ? spec.algorithm().start() : last);
    Entry entry = new Entry(plan.clone());
    entry.round = round;
    entry.asPublished = limits.isEmpty();
    double now = 0;
    double then = 0;
    for (int i = 0; i < plan.length; i++) {
      if (!isHeld(limits, i, plan[i])) {
        now += set.cost()[i] * plan[i];
        then += set.cost()[i] * before.amounts[i];
      }
    }
    entry.spentAll = now > 0 ? spendsAll(set, plan) : before.spentAll;
    double scale = entry.spentAll && now > 0 && then > 0 ? now / then : 1;
    for (int i = 0; i < plan.length; i++) {
      entry.amounts[i] = isHeld(limits, i, plan[i]) ? scale * before.amounts[i] : plan[i];
    }
    pages.write(page(round), entry::transfer);
  }

  private static boolean isHeld(RoundLimits limits, int item, double amount) {
    return limits.closes(item)
        || amount >= limits.max()[item] * (1 - 1e-9)
        || (amount > 0 && amount <= limits.min()[item] * (1 + 1e-9));
  }

  /**
   * Whether a plan spends so nearly all that it can that it is taken to want a larger total too.
   */
  public static boolean spendsAll(PlanSet set, double[] plan) {
    return set.aboveFloor(plan) >= (1 - Explanation.ROUGHLY) * set.reach();
  }

  /** With a lead, the plan of the round before; otherwise that of the decision before. */
  private Entry previous(long round, double[] last) {
    Entry stored = new Entry(new double[last.length]);
    if (pages.read(page(round - 1), stored::transfer)
        && (spec.lead() > 0 ? stored.round == round - 1 : !stored.asPublished)) {
      return stored;
    }
    Entry entry = new Entry(last);
    entry.spentAll = spendsAll(spec.set(), last);
    return entry;
  }

  private long page(long round) {
    return spec.lead() == 0 ? 0 : Math.floorMod(round, spec.lead() + 2);
  }
}

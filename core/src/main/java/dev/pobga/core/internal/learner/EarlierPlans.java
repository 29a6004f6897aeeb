package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * The plans that revisions and controls replaced in the open period. Its outcome is paired with the
 * mean of all its plans, each weighted by how long it was in force.
 */
final class EarlierPlans {
  private final Spec spec;
  private final ItemPages pages;

  private static final class Mean {
    long start;
    long until;

    /** For how many milliseconds the earlier plans were in force. */
    double weight;

    final double[] amounts;

    Mean(int items) {
      amounts = new double[items];
    }

    void add(double[] plan, long time) {
      double more = (double) Math.max(0, time - until);
      if (more > 0) {
        weight += more;
        until = time;
        Vectors.moveToward(amounts, more / weight, plan);
      }
    }

    void transfer(Transfer io) {
      start = io.whole(start);
      until = io.whole(until);
      weight = io.number(weight);
      io.byItem(amounts);
    }
  }

  EarlierPlans(Spec spec, Pages pages) {
    this.spec = spec;
    this.pages = new ItemPages(pages, Pages.Kind.EARLIER_PLANS, spec.items());
  }

  /** With a lead, a revision leaves the present round's plan as it was. */
  private @Nullable Calendar calendar() {
    return spec.lead() == 0 && (spec.needsPairing() || spec.pace() != null)
        ? spec.algorithm().every()
        : null;
  }

  /** Notes that a revision or a control is about to replace the open block's plan. */
  void replace(long round, OpenBlock open, long now) {
    Calendar calendar = calendar();
    if (calendar == null || calendar.clockFrom() != null) {
      return;
    }
    Mean mean = new Mean(open.plan().length);
    long start = calendar.startOf(round);
    if (!pages.read(0, mean::transfer) || mean.start != start) {
      mean = new Mean(open.plan().length);
      mean.start = start;
      mean.until = open.reason == Reason.START ? Math.max(start, open.time) : start;
    }
    mean.add(open.plan(), Math.min(now, calendar.startOf(round + 1)));
    pages.write(0, mean::transfer);
  }

  /** Takes the open period's plans from a later state of the same learner. */
  void copy(EarlierPlans later) {
    Mean mean = new Mean(spec.items().size());
    if (later.pages.read(0, mean::transfer)) {
      pages.write(0, mean::transfer);
    }
  }

  /** What was in force in a round that ends with this plan. */
  double[] inForce(long round, double[] last) {
    Calendar calendar = calendar();
    Mean mean = new Mean(last.length);
    if (calendar == null
        || !pages.read(0, mean::transfer)
        || mean.start != calendar.startOf(round)
        || mean.weight == 0) {
      return last;
    }
    mean.add(last, calendar.startOf(round + 1));
    return mean.amounts;
  }
}

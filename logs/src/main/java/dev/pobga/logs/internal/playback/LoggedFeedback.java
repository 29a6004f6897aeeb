package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Round;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Adds to an event what its log says of budgets and reports. */
final class LoggedFeedback {
  private LoggedFeedback() {}

  /** The event of a round as it was recorded, with its budgets and for the items that it names. */
  static Event recorded(Event event, Round round, Spec spec) {
    double[] planned = planned(round, spec);
    Round.Reporting reporting = round.reporting();
    if (planned == null && reporting == null) {
      return event;
    }
    BitSet named = reporting == null ? null : reporting.named();
    BitSet spending = reporting == null ? null : reporting.spending();
    Items items = spec.items();
    Amounts spent = event.spent();
    return new Event(
        event.values() == null ? null : only(named, round.values(), items),
        event.total(),
        spent == null
            ? null
            : unlessEmpty(only(round.spent() == null ? named : spending, spent.values(), items)),
        event.id(),
        event.block(),
        event.time(),
        event.revision(),
        planned == null ? null : unlessEmpty(only(named, planned, items)),
        round.reported());
  }

  /** A simulated outcome is whole at once, so its report must not be taken for a young one. */
  static Event simulated(Event event, Round round, Spec spec) {
    Long reported = round.reported();
    Reports reports = spec.reports();
    if (reported == null || reports == null) {
      return event;
    }
    Long start = round.time();
    return event.withReported(
        start == null ? reported : Math.max(reported, start + reports.maturesMs()));
  }

  /**
   * The log's budgets. A learner that solves curves or has a pace would otherwise compare spend
   * with its own plans, which were not in force, so there spend stands in for a budget that is not
   * given.
   */
  private static double @Nullable [] planned(Round round, Spec spec) {
    double[] spent = round.spent();
    double[] planned = round.planned();
    if (spent == null || !(spec.solvesCurves() || spec.pace() != null)) {
      return planned;
    }
    BitSet spending = round.reporting() == null ? null : round.reporting().spending();
    double[] whole = planned == null ? Vectors.filled(spent.length, Double.NaN) : planned.clone();
    for (int i = 0; i < whole.length; i++) {
      if (Double.isNaN(whole[i]) && (spending == null || spending.get(i))) {
        whole[i] = spent[i];
      }
    }
    return whole;
  }

  private static Amounts only(@Nullable BitSet named, double[] amounts, Items items) {
    if (named == null) {
      return Amounts.reported(items, amounts);
    }
    double[] own = Vectors.filled(amounts.length, Double.NaN);
    named.stream().forEach(i -> own[i] = amounts[i]);
    return Amounts.reported(items, own);
  }

  private static @Nullable Amounts unlessEmpty(Amounts amounts) {
    return amounts.values().length == 0 ? null : amounts;
  }
}

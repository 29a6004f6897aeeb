package dev.pobga.cli;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.plan.Spending;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The sentences that say how a decision stands against its budgets. */
final class SpendingView {
  private SpendingView() {}

  /** Without the decision's spec, it cannot say why money is unspent. */
  static void print(PublishedDecision decision, @Nullable Spec spec, PrintWriter out) {
    Pacing pace = decision.pace();
    if (pace != null) {
      printPace(pace, out);
    }
    // None of these holds for a set that has no total.
    if (pace == null && decision.unspent() <= 0 && !decision.binding().contains("total")) {
      return;
    }
    if (spec != null) {
      Spending spending = new Spending(spec, decision);
      out.println(pace == null ? ofTotal(spending, decision.unspent()) : ofPacedRound(spending));
    } else if (pace == null) {
      out.println(
          decision.unspent() == 0
              ? "The whole budget is spent."
              : amount(decision.unspent()) + " of the budget is unspent.");
    }
    out.println(worthOf(decision, spec));
  }

  private static void printPace(Pacing pace, PrintWriter out) {
    long days = Duration.ofMillis(pace.until() - pace.from()).toDays();
    String term = days < 14 ? "week" : days < 45 ? "month" : "quarter";
    String spent =
        "The %s's budget is %s. Of that, %s is spent before this round"
            .formatted(term, amount(pace.total()), amount(pace.spent()));
    if (pace.left() < 0) {
      out.println(spent + ", which is " + amount(-pace.left()) + " too much.");
      return;
    }
    out.println(spent + ", and " + amount(pace.left()) + " is left.");
    out.println(
        "This round's part is %s. %s"
            .formatted(
                amount(pace.allowance()),
                pace.willBeUsed()
                    ? "The budget should be used by the end of the " + term + "."
                    : "About %s should be left at the end of the %s."
                        .formatted(Figures.amount(pace.unused()), term)));
  }

  private static String ofTotal(Spending spending, double unspent) {
    String total = amount(spending.placed() + unspent);
    String why = spending.whyUnspent();
    return why == null
        ? "The whole budget of " + total + " is spent."
        : "%s of the budget of %s is unspent, as %s.".formatted(amount(unspent), total, why);
  }

  /** Under {@code pace} the set's total only caps a round, so it is not called a budget. */
  private static String ofPacedRound(Spending spending) {
    return "The plan places %s and no more, as %s."
        .formatted(
            amount(spending.placed()),
            requireNonNullElse(
                spending.whyUnspent(), "that is all that one round may have (set.total)"));
  }

  private static String worthOf(PublishedDecision decision, @Nullable Spec spec) {
    if (!decision.binding().contains("total")) {
      return "More budget would earn nothing now, as the total is not what holds the plan back.";
    }
    if (decision.events() == 0 && decision.worth() == 0) {
      return "There is no feedback yet to say what more budget would earn.";
    }
    boolean isNet = spec != null && spec.objective() != null && spec.objective().minReturn() > 0;
    return "One more unit of budget would earn about "
        + Table.number(decision.worth())
        + (isNet ? " more than objective.min_return asks for." : " a round.");
  }

  private static String amount(double value) {
    return Table.number(value).replaceFirst("\\.00$", "");
  }
}

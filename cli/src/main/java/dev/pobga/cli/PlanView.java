package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** The text of {@code pobga plan}: which round a decision is for, the decision, and why. */
final class PlanView {
  private PlanView() {}

  static void print(Plan plan, PrintWriter out) {
    Calendar calendar = plan.spec().algorithm().every();
    out.println(
        "%s: the plan for %s, learnt from %s%s."
            .formatted(
                Text.printable(plan.decision().learner()),
                calendar == null ? counted(plan) : name(calendar, plan.round()),
                Figures.count(plan.rounds(), "round"),
                calendar == null ? "" : " up to " + name(calendar, plan.lastRound())));
    out.println();
    PublishedDecision decision = PublishedDecision.of(plan.decision());
    DecisionView.print(decision, plan.spec(), out);
    CurvesView.printNearby(decision, out);
  }

  private static String counted(Plan plan) {
    return plan.spec().lead() == 0 ? "the next round" : "round " + Figures.count(plan.round());
  }

  private static String name(Calendar calendar, long round) {
    long start = calendar.startOf(round);
    String label = calendar.label(start);
    if (calendar.unit() == ChronoUnit.MONTHS) {
      return label.substring(0, label.lastIndexOf('-'));
    }
    return calendar.unit() == ChronoUnit.WEEKS
        ? "the week of " + label
        : calendar.local(start).getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.US)
            + " "
            + label;
  }
}

package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;

/** The text of {@code pobga plan}: which round a decision is for, the decision, and why. */
final class PlanView {
  private PlanView() {}

  static void print(Plan plan, PrintWriter out) {
    GainView.print(plan.gain(), out);
    Calendar calendar = plan.spec().algorithm().every();
    out.println(
        "%s: the plan for %s, learnt from %s%s."
            .formatted(
                Text.printable(plan.decision().learner()),
                calendar == null ? counted(plan) : plan.periodName(),
                Figures.count(plan.rounds(), "round"),
                calendar == null ? "" : " up to " + Plan.name(calendar, plan.lastRound())));
    out.println();
    PublishedDecision decision = PublishedDecision.of(plan.decision());
    DecisionView.print(decision, plan.spec(), out);
    CurvesView.printNearby(decision, out);
  }

  private static String counted(Plan plan) {
    return plan.spec().lead() == 0 ? "the next round" : "round " + Figures.count(plan.round());
  }
}

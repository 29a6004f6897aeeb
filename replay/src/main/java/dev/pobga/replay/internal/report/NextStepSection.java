package dev.pobga.replay.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.learner.Expected;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.replay.internal.plan.Spending;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;

/** The end of the page: the plan that follows the log, and how to take it live. */
final class NextStepSection {
  private static final int ROWS_IN_SIGHT = 20;

  private NextStepSection() {}

  static void add(Report report, Html html) {
    NextPlans next = report.next();
    Plan first = next.first();
    if (first == null) {
      String why = next.refusal() == null ? "" : " " + next.refusal();
      html.section(
          "next", "The next plan", "No plan could be made after this log." + why, () -> {});
    } else {
      html.section(
          "next",
          first.period() == null ? "The next plan" : "The next plan, for " + first.periodName(),
          lead(first, next),
          () -> {
            download(first, next, html);
            table(next, html);
            Page.notes("About this plan", List.copyOf(next.warnings()), html);
          });
    }
    goingLive(report, html);
  }

  private static String lead(Plan first, NextPlans next) {
    String opening = "This is what 'pobga plan' gives after learning from the whole log. ";
    if (next.learners() > 1) {
      return opening
          + "It has %s, for %s."
              .formatted(
                  Figures.count(next.count(), "amount"),
                  Figures.count(next.learners(), first.value() == null ? "agent" : "learner"));
    }
    Spending spending = new Spending(first.spec(), PublishedDecision.of(first.decision()));
    String why = spending.whyUnspent();
    return opening
        + "It places %s in all over %s%s."
            .formatted(
                Figures.exact(spending.placed()),
                Figures.count(next.count(), "item"),
                why == null ? "" : ", and no more, as " + why);
  }

  private static void download(Plan first, NextPlans next, Html html) {
    String csv = next.csv();
    if (csv == null) {
      html.text("p", "The plan is too long to download from here. 'pobga plan --csv' prints it.");
      return;
    }
    String name = "plan" + (first.period() == null ? "" : "-" + first.period().replace(":", ""));
    html.raw(
        "<p><a class=\"button\" id=\"download\" download=\"%s.csv\" href=\"data:text/csv;charset=utf-8;base64,%s\">Download the plan as CSV</a></p>\n"
            .formatted(Html.escape(name), Base64.getEncoder().encodeToString(csv.getBytes(UTF_8))));
  }

  private static void table(NextPlans next, Html html) {
    boolean forecast = next.rows().stream().anyMatch(row -> row.expected() != null);
    List<List<Object>> rows = new ArrayList<>();
    List<NextPlans.Row> shown = new ArrayList<>(next.rows());
    if (shown.size() > ROWS_IN_SIGHT) {
      boolean one = next.learners() == 1;
      if (one) {
        shown.sort(Comparator.comparingDouble(row -> -row.amount()));
      }
      html.text(
          "p class=\"lead\"",
          "The table scrolls through %s%s."
              .formatted(
                  Figures.count(shown.size(), "row"),
                  one ? ", with the largest amount first" : ""));
    }
    for (NextPlans.Row row : shown) {
      Expected expected = row.expected();
      List<Object> cells = new ArrayList<>(List.of(row.item(), row.amount()));
      if (next.learners() > 1) {
        cells.add(0, row.learner());
      }
      cells.add(expected == null ? "" : Figures.amount(expected.mean()));
      cells.add(
          expected == null
              ? ""
              : Figures.amount(expected.low()) + " to " + Figures.amount(expected.high()));
      cells.add(row.why());
      rows.add(cells);
    }
    List<String> headings =
        new ArrayList<>(List.of("item", "amount", "expected", "likely range", "why"));
    if (next.learners() > 1) {
      headings.add(0, "learner");
    }
    html.table("The next plan", headings, rows);
    if (forecast) {
      html.text(
          "p class=\"small\"",
          "Expected is the forecast of the item's demand or outcome, which should fall in the"
              + " likely range eight times in ten.");
    }
    if (next.count() > rows.size()) {
      html.text(
          "p",
          "The table has the first %s of the %s."
              .formatted(Figures.count(rows.size()), Figures.count(next.count(), "row")));
    }
  }

  private static void goingLive(Report report, Html html) {
    Commands commands = report.commands();
    html.section(
        "live",
        "The next step: try it in shadow mode",
        "In shadow mode pobga learns from each new round and proposes a plan, while the plan that"
            + " it publishes stays at "
            + (report.hasStart()
                ? "today's."
                : "its start. That is the even split, unless you put the plan that you use now in"
                    + " the spec as algorithm.start."),
        () -> {
          if (report.scores() != null && report.headline().get(0).gain() < 0) {
            html.text(
                "p",
                "This replay lost against %s, so it gives no reason to go beyond shadow mode."
                    .formatted(report.title(report.headline().get(0).against())));
          }
          if (commands.shadow() == null || commands.live() == null) {
            html.text("p", String.valueOf(commands.obstacle()));
            return;
          }
          html.text(
              "p",
              "Start the service with 'pobga serve', and run this in another terminal. The command"
                  + " teaches it this log first. In a checkout of pobga, write ./pobga for pobga.");
          html.text("pre class=\"command\" id=\"apply\"", commands.shadow());
          html.text(
              "p",
              report.results().get(0).spec().guard().shadow()
                  ? "'pobga show' then shows the proposals. To have them published, remove"
                      + " guard.shadow from the spec, and run this."
                  : "Send it each new round with 'pobga send', and read its proposals with 'pobga"
                      + " show'. When you trust them, this publishes them and keeps what was"
                      + " learnt.");
          html.text("pre class=\"command\" id=\"publish\"", commands.live());
        });
  }
}

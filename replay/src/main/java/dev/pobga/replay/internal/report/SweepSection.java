package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.sweep.Grid;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.replay.internal.sweep.Trial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The part of the page that shows a sweep. */
final class SweepSection {
  private static final int MOST_LINES = 8;

  private SweepSection() {}

  static void add(SweepResult sweep, Html html) {
    html.section(
        "sweep",
        "Sweep of " + String.join(" and ", sweep.keys()),
        "Each value was replayed in turn. Every other figure in this report, and the next plan, is"
            + " for the spec as written."
            + (sweep.winners().isEmpty()
                ? ""
                : " Choose a value by the log's first half, and judge it by the rest, which played"
                    + " no part in the choice. To use it, put it in the spec."),
        () -> {
          sweep.findings().forEach(finding -> html.text("p", finding));
          if (sweep.sweepsBudget()) {
            budget(sweep).addTo(html);
          }
          html.table("Sweep", sweep.headings(), sweep.rows());
        });
  }

  private static Chart budget(SweepResult sweep) {
    Map<String, List<Trial>> lines = new LinkedHashMap<>();
    sweep.trials().stream()
        .sorted(Comparator.comparingDouble(Trial::budget))
        .forEach(
            t ->
                lines
                    .computeIfAbsent(Grid.label(t.besidesBudget()), k -> new ArrayList<>())
                    .add(t));
    List<Trial> first = lines.values().iterator().next();
    Chart chart =
        new Chart(
            "Earnings against budget"
                + (lines.size() > MOST_LINES ? ", for the first " + MOST_LINES + " settings" : ""),
            "set.total",
            along(first, Trial::budget));
    if (lines.size() == 1) {
      chart.line("as replayed", Chart.Role.OWN, along(first, Trial::reward));
      chart.line("even split", Chart.Role.EVEN, along(first, Trial::even));
      if (sweep.hasBestFixed()) {
        chart.line("best fixed plan", Chart.Role.BEST, along(first, Trial::bestFixed));
      }
    } else {
      lines.entrySet().stream()
          .limit(MOST_LINES)
          .forEach(
              line ->
                  chart.line(
                      line.getKey(), Chart.Role.OTHER, along(line.getValue(), Trial::reward)));
    }
    return chart;
  }

  private static double[] along(List<Trial> trials, ToDoubleFunction<Trial> figure) {
    return trials.stream().mapToDouble(figure).toArray();
  }
}

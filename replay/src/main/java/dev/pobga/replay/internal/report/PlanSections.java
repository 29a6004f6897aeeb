package dev.pobga.replay.internal.report;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.network.Network;
import dev.pobga.replay.internal.AgentResult;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The parts of the page that show one learner's plans. */
final class PlanSections {
  private static final int MOST_LINES = 8;
  private static final int MOST_ROWS = 12;

  private final Report report;
  private final PlanHistory history;
  private final Result result;
  private final Html html;
  private final Items items;
  private final boolean network;
  private final double[] next;

  PlanSections(Report report, PlanHistory history, Html html) {
    this.report = report;
    this.history = history;
    result = report.results().get(0);
    this.html = html;
    items = history.spec().items();
    network = history.spec().network() != null;
    next = result.worst().nextPlan();
  }

  void add() {
    plan();
    if (network) {
      disagreement();
    }
    limits();
  }

  private void plan() {
    double[] start = history.start();
    List<Integer> shown = shown(start);
    Baselines baselines = result.baselines();
    double[] best = baselines != null && baselines.hasBestFixed() ? baselines.plan() : null;
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      rows.add(List.of(items.name(i), start[i], next[i], best == null ? "" : best[i]));
    }
    html.section(
        "plan",
        "The plan over time",
        planLead(),
        () -> {
          if (items.size() > MOST_LINES) {
            html.within("div class=\"panels\"", () -> shown.forEach(i -> panel(i, start[i])));
          } else {
            Chart chart = Chart.over("Amount by item", history.buckets(), report);
            shown.forEach(i -> chart.line(items.name(i), Chart.Role.OTHER, history.amounts(i)));
            chart.addTo(html);
          }
          html.within(
              "details",
              () -> {
                html.text("summary", "Where each item began and ended in the replay");
                html.table(
                    "The replay's first and last plans",
                    List.of("item", report.label(startName()), "at the end", "best fixed plan"),
                    rows);
              });
        });
  }

  private String planLead() {
    long width = history.buckets().width();
    return (items.size() > MOST_ROWS
            ? "Of %s, the plots show the %d that rose most and the %2$d that fell most. "
                .formatted(Figures.count(items.size(), "item"), MOST_ROWS / 2)
            : "")
        + (items.size() > MOST_LINES ? "The flat line is " + report.title(startName()) + ". " : "")
        + (width > 1 ? "A point is the mean of " + Figures.count(width, "round") + ". " : "")
        + (network ? "Lines are the agents' mean." : "These are the plans that the replay played.");
  }

  private String startName() {
    boolean even = Arrays.equals(history.spec().algorithm().start(), history.spec().set().even());
    return (even && !report.hasStart() ? RivalName.EVEN : RivalName.START).key();
  }

  private void panel(int item, double start) {
    Chart chart = Chart.over(Text.printable(items.name(item)), history.buckets(), report);
    chart.line("plan", Chart.Role.OWN, history.amounts(item));
    chart.line(
        report.label(startName()),
        Chart.Role.START,
        Vectors.filled(history.buckets().count(), start));
    chart.addTo(html);
  }

  /** All the items if they are few, or else those that end furthest above and below their start. */
  private List<Integer> shown(double[] start) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, items.size()).boxed().toList());
    if (all.size() > MOST_ROWS) {
      all.sort(Comparator.comparingDouble(i -> start[i] - next[i]));
      all.subList(MOST_ROWS / 2, all.size() - MOST_ROWS / 2).clear();
    }
    return all;
  }

  private void more(int count, String noun, String rest) {
    if (count > MOST_ROWS) {
      html.text(
          "p class=\"small\"",
          "And " + Figures.count(count - MOST_ROWS, "more " + noun) + " " + rest);
    }
  }

  private void disagreement() {
    Chart chart = Chart.over("Distance from the agents' mean plan", history.buckets(), report);
    chart.inPercent();
    chart.line("furthest agent", Chart.Role.OWN, history.furthest());
    chart.line("average agent", Chart.Role.START, history.typical());
    List<List<Object>> rows =
        result.agents().stream()
            .sorted(Comparator.comparingDouble(AgentResult::reward))
            .limit(MOST_ROWS)
            .map(
                agent ->
                    List.<Object>of(
                        Network.agentOf(agent.key()),
                        agent.reward(),
                        Figures.count(agent.blocks()),
                        Figures.count(agent.counts().messages())))
            .toList();
    html.section(
        "agents",
        "How far the agents disagree",
        "The share of an agent's plan that would have to move to match the mean of all their"
            + " plans.",
        () -> {
          chart.addTo(html);
          html.table("Agents", List.of("agent", "earned", "blocks", "messages"), rows);
          more(result.agents().size(), "agent", "that did no worse; --json gives them all.");
        });
  }

  private void limits() {
    Map<String, Double> limits = history.limits();
    Set<String> now = Set.copyOf(history.binding(next));
    List<List<Object>> rows =
        limits.entrySet().stream()
            .map(
                limit ->
                    List.<Object>of(
                        inWords(limit.getKey()),
                        Figures.percent(limit.getValue()),
                        now.contains(limit.getKey()) ? "yes" : "no"))
            .toList();
    html.section(
        "limits",
        "The limits that held the plan back",
        rows.isEmpty()
            ? "No plan that was checked touched a limit."
            : "A limit that the plan often touches is shaping it, and may be worth a second look.",
        () -> {
          if (!rows.isEmpty()) {
            html.table("Limits", List.of("limit", "share of rounds", "reached at the end"), rows);
          }
        });
  }

  private static String inWords(String limit) {
    String[] parts = limit.split(":", 2);
    if (parts.length == 1) {
      return limit.equals("total") ? "the total" : limit;
    }
    return switch (parts[0]) {
      case "max" -> "maximum of " + parts[1];
      case "min" -> "minimum of " + parts[1];
      default -> parts[0] + " " + parts[1];
    };
  }
}

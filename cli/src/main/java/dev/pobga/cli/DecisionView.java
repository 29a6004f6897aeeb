package dev.pobga.cli;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.replay.internal.plan.PlanCsv;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A decision as a table that a marketer can read. */
final class DecisionView {
  private DecisionView() {}

  static void print(PublishedDecision decision, PrintWriter out) {
    print(
        decision,
        decision.unspent() == 0
            ? "The whole budget is spent."
            : Table.number(decision.unspent()) + " of the budget is unspent.",
        out);
  }

  /** Prints the decision with this sentence on how much of the budget it spends. */
  static void print(PublishedDecision decision, String spending, PrintWriter out) {
    Set<String> binding = new LinkedHashSet<>(decision.binding());
    Map<String, Expected> expected = requireNonNullElse(decision.expected(), Map.of());
    table(decision, expected, binding).print(out);
    out.println();
    if (!expected.isEmpty()) {
      out.println("Eight rounds in ten should come between low and high.");
    }
    if (!decision.proposed().isEmpty()) {
      out.println(
          "Shadow mode: the plan stays at its start, and the learner's own is only proposed.");
    }
    for (String limit : binding) {
      String[] parts = limit.split(":", 2);
      if (parts.length == 2 && !parts[0].equals("min") && !parts[0].equals("max")) {
        out.println("The " + parts[0] + " " + Text.quote(parts[1]) + " is at its limit.");
      }
    }
    // Neither holds for a set that has no total.
    if (decision.unspent() > 0 || binding.contains("total")) {
      out.println(spending);
      out.println(worthOf(decision, binding));
    }
    decision.warnings().forEach(warning -> out.println("Warning: " + warning + "."));
  }

  /** A column that has nothing to say has no heading, and so takes no room. */
  private static Table table(
      PublishedDecision decision, Map<String, Expected> expected, Set<String> binding) {
    Map<String, Double> proposed = decision.proposed();
    Map<String, Double> other = proposed.isEmpty() ? decision.base() : proposed;
    boolean moved = expected.values().stream().anyMatch(each -> !each.effects().isEmpty());
    Table table =
        new Table(
            "item",
            "amount",
            other.isEmpty() ? "" : proposed.isEmpty() ? "without jitter" : "proposed",
            expected.isEmpty() ? List.of() : List.of("expected", "low", "high"),
            "one more earns",
            "limit",
            moved ? "moved by" : "");
    decision
        .amounts()
        .forEach(
            (item, amount) -> {
              Expected each = expected.get(item);
              table.row(
                  item,
                  amount,
                  other.isEmpty() ? "" : other.getOrDefault(item, Double.NaN),
                  each == null ? List.of() : List.of(each.mean(), each.low(), each.high()),
                  decision.marginal().getOrDefault(item, Double.NaN),
                  limitOf(item, amount, binding),
                  each == null ? "" : PlanCsv.effects(each));
            });
    return table;
  }

  private static String limitOf(String item, double amount, Set<String> binding) {
    boolean most = binding.contains("max:" + item);
    boolean least = binding.contains("min:" + item);
    if (most && amount == 0) {
      return "closed";
    }
    return most && least ? "fixed" : most ? "at its max" : least ? "at its min" : "";
  }

  private static String worthOf(PublishedDecision decision, Set<String> binding) {
    if (!binding.contains("total")) {
      return "More budget would earn nothing now, as the total is not what holds the plan back.";
    }
    if (decision.events() == 0 && decision.worth() == 0) {
      return "There is no feedback yet to say what more budget would earn.";
    }
    return "One more unit of budget would earn about "
        + Table.number(decision.worth())
        + " a round.";
  }
}

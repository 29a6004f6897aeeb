package dev.pobga.cli;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.plan.ItemLimits;
import dev.pobga.replay.internal.plan.PlanCsv;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A decision as a table that a marketer can read. */
final class DecisionView {
  private DecisionView() {}

  /** The spec is the decision's own, if that is known. */
  static void print(PublishedDecision decision, @Nullable Spec spec, PrintWriter out) {
    Set<String> binding = new LinkedHashSet<>(decision.binding());
    Map<String, Expected> expected = requireNonNullElse(decision.expected(), Map.of());
    table(decision, expected, binding).print(out);
    out.println();
    if (!expected.isEmpty()) {
      out.println("Eight rounds in ten should come between low and high.");
    }
    // A pause and a holdout round propose a plan too, and their warnings say so.
    if (!decision.proposed().isEmpty() && !decision.isPaused() && !binding.contains("holdout")) {
      out.println(
          "Shadow mode: the plan stays at its start, and the learner's own is only proposed.");
    }
    for (String limit : binding) {
      String[] parts = limit.split(":", 2);
      if (parts.length == 2 && !ItemLimits.isOfAnItem(limit)) {
        out.println(
            parts[0].equals("group_min")
                ? "The group " + Text.quote(parts[1]) + " is at its min."
                : "The " + parts[0] + " " + Text.quote(parts[1]) + " is at its limit.");
      }
    }
    if (binding.contains("average_return")) {
      out.println("The average return is at the least that objective.average_return allows.");
    }
    SpendingView.print(decision, spec, out);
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
                  ItemLimits.inWords(item, amount, binding),
                  each == null ? "" : PlanCsv.effects(each));
            });
    return table;
  }
}

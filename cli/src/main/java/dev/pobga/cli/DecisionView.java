package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** A decision as a table that a marketer can read. */
final class DecisionView {
  private DecisionView() {}

  static void print(PublishedDecision decision, PrintWriter out) {
    Map<String, Double> amounts = decision.amounts();
    Map<String, Double> marginal = decision.marginal();
    Map<String, Double> proposed = decision.proposed();
    Map<String, Double> other = proposed.isEmpty() ? decision.base() : proposed;
    Set<String> binding = new LinkedHashSet<>(decision.binding());
    Table table =
        new Table(
            "item",
            "amount",
            other.isEmpty() ? "" : proposed.isEmpty() ? "without jitter" : "proposed",
            "one more earns",
            "limit");
    amounts.forEach(
        (item, amount) ->
            table.row(
                item,
                amount,
                other.isEmpty() ? "" : other.getOrDefault(item, Double.NaN),
                marginal.getOrDefault(item, Double.NaN),
                limitOf(item, binding)));
    table.print(out);
    out.println();
    if (!proposed.isEmpty()) {
      out.println(
          "Shadow mode: the plan stays at its start, and the learner's own is only proposed.");
    }
    for (String limit : binding) {
      String[] parts = limit.split(":", 2);
      if (parts.length == 2 && !parts[0].equals("min") && !parts[0].equals("max")) {
        out.println("The " + parts[0] + " " + Text.quote(parts[1]) + " is at its limit.");
      }
    }
    double unspent = decision.unspent();
    // Neither holds for a set that has no total.
    if (unspent > 0 || binding.contains("total")) {
      out.println(
          unspent == 0
              ? "The whole budget is spent."
              : Table.number(unspent) + " of the budget is unspent.");
      out.println(worthOf(decision, binding));
    }
    decision.warnings().forEach(warning -> out.println("Warning: " + warning + "."));
  }

  private static String limitOf(String item, Set<String> binding) {
    boolean most = binding.contains("max:" + item);
    boolean least = binding.contains("min:" + item);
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

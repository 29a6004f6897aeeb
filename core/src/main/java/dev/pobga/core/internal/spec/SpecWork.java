package dev.pobga.core.internal.spec;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Graph;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.SetWork;

/**
 * The limits on a new learner's work, in the units of {@link SetWork}. They protect the learners
 * that share its thread, so replay and stored specs are not held to them.
 */
public final class SpecWork {
  private static final int MAX_EDGES = 2500;

  /** The most edges times items, as each block sends every item both ways along each edge. */
  private static final int MAX_EDGE_ITEMS = 250_000;

  /** The most agents times items, as all the agents may start on one thread. */
  private static final int MAX_AGENT_ITEMS = 250_000;

  /** What the advisers or the curves' solver spend on one plan, in oracle calls. */
  private static final int CALLS_A_FORECAST = 120;

  private SpecWork() {}

  /** Throws {@link InvalidInputException} if one step of this learner could take too long. */
  public static void check(Spec spec) {
    PlanSet set = spec.set();
    double call = SetWork.call(set);
    double step = 0;
    if (!spec.solvesCurves() && spec.algorithm().projection() == Projection.Kind.EXACT) {
      step = SetWork.projection(set);
      SetWork.require(
          step, "an exact projection onto this set", "Use 'algorithm.projection: cuts'.");
    } else if (!spec.solvesCurves()) {
      double each = SetWork.projectionCall(set);
      step = spec.algorithm().maxCalls() * each;
      SetWork.require(
          step,
          "a projection of %,d oracle calls".formatted(spec.algorithm().maxCalls()),
          "Set algorithm.max_calls to %d or less.".formatted((long) (SetWork.MOST / each)));
    }
    if (spec.forecast() != null) {
      double plan =
          SetWork.search(set, spec.allowed())
              + CALLS_A_FORECAST * call
              + set.dimension() * (spec.solvesCurves() ? 100.0 : 5.0);
      SetWork.require(
          step + plan + (spec.solvesCurves() ? 0 : SetWork.advising(set)),
          "a plan from a forecast on this set",
          "Use fewer items or constraints, or split the learner.");
      SetWork.require(
          (spec.lead() + 1) * plan,
          "making the %d plans that an outlook or a revision can change".formatted(spec.lead() + 1),
          "Set forecast.lead to %d or less.".formatted((long) (SetWork.MOST / plan) - 1));
    }
    if (spec.network() != null) {
      check(spec.network().graph(), set.dimension());
    }
  }

  private static void check(Graph graph, int items) {
    int edges = Math.min(MAX_EDGES, MAX_EDGE_ITEMS / items);
    if (graph.edges() > edges) {
      throw new InvalidInputException(
          "a network of %,d items may have %,d edges, not %,d, as each block sends a state both ways along each. Use a sparser network.topology, or fewer agents."
              .formatted(items, edges, graph.edges()));
    }
    if (graph.agents().size() > MAX_AGENT_ITEMS / items) {
      throw new InvalidInputException(
          "a network of %,d items may have %,d agents, not %,d. Use fewer."
              .formatted(items, MAX_AGENT_ITEMS / items, graph.agents().size()));
    }
  }
}

package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import java.util.Arrays;
import java.util.List;

/**
 * What a set's solvers are expected to cost, from counts alone, so that every machine refuses the
 * same specs. The formulas were fitted to timings of random sets, and a unit of work took about a
 * microsecond.
 */
public final class SetWork {
  /** The most that any one step of a learner may be expected to take. */
  public static final double MOST = 1_500_000;

  /** Finding a first plan takes this many oracle calls. */
  static final int START_CALLS = OracleSet.NEAREST_CALLS + 2;

  /** For each item, a Newton step on potentials that runs to all of its limits. */
  private static final double NEWTON_STEP = 0.5;

  private SetWork() {}

  /** One LP. */
  static double program(int items, int rows) {
    return 3.0 * items * rows + (double) items * items / 30 + 15.0 * items;
  }

  /** The LPs that check a set and bound its items, as {@link Polyhedra} solves them. */
  static double building(double[] min, double[] max, List<Constraint> rows) {
    long unbounded =
        Arrays.stream(Polyhedra.implied(min, max, rows)).filter(Double::isInfinite).count();
    return (1 + unbounded) * program(min.length, rows.size());
  }

  /** Refuses a set that needs LPs, if checking it and finding a first plan would take too long. */
  public static void checkPrograms(double[] min, double[] max, List<Constraint> rows) {
    check(min.length, rows.size(), building(min, max, rows));
  }

  /** The same for a budget, which needs LPs only if its groups cross. */
  public static void checkGroups(Items items, List<Cap> groups) {
    if (!Polyhedra.nest(items, groups)) {
      long limits =
          groups.stream()
              .mapToInt(group -> (group.min() > 0 ? 1 : 0) + (Double.isFinite(group.max()) ? 1 : 0))
              .sum();
      check(items.size(), (int) limits + 1, 0);
    }
  }

  private static void check(int items, int rows, double building) {
    // Naming the constraints that clash in an empty set solves ever smaller LPs, one for each.
    require(
        building + Math.max(START_CALLS, rows / 2) * program(items, rows),
        "a first plan for %,d items and %,d constraints".formatted(items, rows),
        "Use fewer of them, give each item a max, use a budget with nested groups, an assignment or"
            + " a flow if it is one, or split the learner.");
  }

  /** Refuses a set that has been built, before a first plan is looked for in it. */
  public static void checkStart(PlanSet set, AllowedAmounts allowed) {
    require(
        hasPotentials(set) ? projection(set) : START_CALLS * call(set),
        "a first plan for %,d items".formatted(set.dimension()),
        set instanceof Polyhedron polyhedron && polyhedron.isGraph()
            ? "Set 'algorithm.projection: potentials', use fewer, or split the learner."
            : "Use fewer, or split the learner.");
    require(
        search(set, allowed),
        "the search for a plan that keeps 'unit' and 'min_if_used'",
        "Remove them, or use fewer items or constraints.");
  }

  /** One oracle call. A set of the user's own is taken to be as quick as a budget. */
  public static double call(PlanSet set) {
    return set instanceof Polyhedron polyhedron ? polyhedron.callWork() : set.dimension() / 100.0;
  }

  /** What counts as one call in a projection: an oracle call, or a Newton step on potentials. */
  public static double projectionCall(PlanSet set) {
    return hasPotentials(set) ? NEWTON_STEP * set.dimension() : call(set);
  }

  private static boolean hasPotentials(PlanSet set) {
    return set instanceof Polyhedron polyhedron && polyhedron.hasPotentials();
  }

  /** One exact projection, which without a special form is a dense QP. */
  public static double projection(PlanSet set) {
    if (hasPotentials(set)) {
      return Potentials.EXACT_STEPS * projectionCall(set) + call(set);
    }
    if (set instanceof Polyhedron polyhedron && !set.projectsQuickly()) {
      double size = set.dimension() + polyhedron.rows().size();
      return size * size * size / 2;
    }
    return START_CALLS * call(set);
  }

  /** One search for a plan of allowed amounts, and the projections that it usually takes. */
  public static double search(PlanSet set, AllowedAmounts allowed) {
    if (!allowed.needsSearch(set)) {
      return 0;
    }
    return set instanceof Polyhedron polyhedron
        ? Branching.mostSolves(set) * call(set)
            + 200.0 * polyhedron.rows().stream().mapToInt(row -> row.items().length).sum()
        : 15.0 * set.dimension();
  }

  /**
   * What advisers spend on learning from a round, where their best plans take LPs in many pieces.
   */
  public static double advising(PlanSet set) {
    return set instanceof Polyhedron polyhedron && polyhedron.needsPrograms()
        ? 25_000.0 * set.dimension()
        : 0;
  }

  /** Building the set again under a round's limits. */
  public static double limiting(PlanSet set, AllowedAmounts allowed) {
    if (!(set instanceof Polyhedron polyhedron)) {
      return set.dimension() / 10.0;
    }
    return search(set, allowed)
        + (polyhedron.needsPrograms()
            ? building(set.lower(), set.max(), polyhedron.rows())
            : 4 * call(set));
  }

  /** Refuses work that is over the limit. */
  public static void require(double work, String what, String cure) {
    if (work > MOST) {
      throw new InvalidInputException(
          "%s would take %s times the work that one step of a learner may, and hold up the others. %s"
              .formatted(what, Text.number(Math.ceil(10 * work / MOST) / 10), cure));
    }
  }
}

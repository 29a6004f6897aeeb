package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the sets whose oracle is an LP, and refuses those that are empty or unbounded. */
public final class Polyhedra {
  /** The most items times constraints, which keeps a block's LPs inside a Kafka transaction. */
  public static final int MAX_SIZE = 25_000;

  private Polyhedra() {}

  public static Polyhedron polytope(
      Items items, double[] min, double[] max, List<Constraint> constraints) {
    double[] upper = check(items, min, max, constraints, null);
    return new Polyhedron(
        items,
        min,
        max,
        upper,
        Vectors.filled(min.length, 1),
        constraints,
        new Programs(min, upper, constraints),
        null,
        limits -> polytope(items, limits.minOr(min), limits.maxOr(max), constraints),
        false,
        null);
  }

  /**
   * A budget whose groups cross or have floors, so that the greedy of {@link Budget} is not exact.
   */
  public static Polyhedron budget(
      Items items,
      double total,
      boolean exactly,
      double[] min,
      double[] max,
      double[] cost,
      List<Cap> groups) {
    int[] all = IntStream.range(0, min.length).toArray();
    List<Constraint> shared = new ArrayList<>();
    for (Cap cap : groups) {
      if (Double.isFinite(cap.max())) {
        shared.add(
            spend("group:" + cap.name(), cap.items(), cost, Double.NEGATIVE_INFINITY, cap.max()));
      }
      if (cap.min() > 0) {
        shared.add(
            spend(
                "group_min:" + cap.name(), cap.items(), cost, cap.min(), Double.POSITIVE_INFINITY));
      }
    }
    Function<Constraint, List<Constraint>> with =
        sum -> Stream.concat(shared.stream(), Stream.of(sum)).toList();
    DoubleFunction<Constraint> atMost =
        money -> spend("", all, cost, Double.NEGATIVE_INFINITY, money);
    boolean nested = nest(items, groups);
    Function<Constraint, Solver> solving =
        sum -> {
          double[] upper = implied(min, max, with.apply(atMost.apply(sum.max())));
          return nested
              ? new NestedGroups(new CapTree(items, groups, sum.max()), sum.min(), min, upper, cost)
              : new Programs(min, upper, with.apply(sum));
        };
    Constraint sum = atMost.apply(total);
    Solver loose = solving.apply(sum);
    double[] upper = check(items, min, max, with.apply(sum), nested ? loose : null);
    if (exactly) {
      double[] fullest = new double[min.length];
      loose.oracle().accept(cost, fullest);
      sum = spend("", all, cost, Math.min(total, Vectors.dot(cost, fullest)) * (1 - 1e-12), total);
    }
    return new Polyhedron(
        items,
        min,
        max,
        upper,
        cost,
        with.apply(sum),
        solving.apply(sum),
        new Polyhedron.Total(total, sum, false, money -> solving.apply(atMost.apply(money))),
        limits -> {
          double[] caps = limits.maxOr(max);
          return budget(
              items,
              limits.totalOr(total),
              exactly,
              limits.minOr(min),
              caps,
              cost,
              groups.stream().map(group -> liftedIfClosed(group, caps)).toList());
        },
        nested || groups.stream().anyMatch(group -> group.min() > 0),
        null);
  }

  private static Cap liftedIfClosed(Cap group, double[] caps) {
    return Arrays.stream(group.items()).allMatch(i -> caps[i] == 0)
        ? new Cap(group.name(), group.items(), group.max())
        : group;
  }

  static boolean nest(Items items, List<Cap> groups) {
    try {
      return !new CapTree(items, groups, 0).caps().isEmpty();
    } catch (Budget.GroupsCross crossing) {
      return false;
    }
  }

  private static Constraint spend(
      String label, int[] members, double[] cost, double least, double most) {
    return new Constraint(
        label, members, Arrays.stream(members).mapToDouble(i -> cost[i]).toArray(), least, most);
  }

  /**
   * Returns finite upper bounds.
   *
   * @param quick a solver that can find a member with no LP, if there is one
   */
  private static double[] check(
      Items items,
      double[] min,
      double[] max,
      List<Constraint> constraints,
      @Nullable Solver quick) {
    if ((long) items.size() * constraints.size() > MAX_SIZE) {
      throw new InvalidInputException(
          "items times constraints may be at most %,d, not %,d x %,d. Use an assignment or a flow if it is one, or split the learner."
              .formatted(MAX_SIZE, items.size(), constraints.size()));
    }
    Bounds.checkOrder(items, min, max);
    double[] upper = implied(min, max, constraints);
    double[] member = new double[min.length];
    if (quick != null) {
      quick.oracle().accept(new double[min.length], member);
    }
    if (quick == null
        ? !new Programs(min, max, constraints).isFeasible()
        : !constraints.stream().allMatch(row -> row.holds(member, 1e-10 * row.size(upper)))) {
      throw empty(min, max, constraints);
    }
    double[] open = Arrays.stream(upper).map(bound -> Double.isFinite(bound) ? 0 : 1).toArray();
    if (Vectors.sum(open) > 0) {
      Programs programs = new Programs(min, upper.clone(), constraints);
      for (int i = 0; i < upper.length; i++) {
        upper[i] = open[i] == 0 ? upper[i] : most(programs, items, i);
      }
    }
    return upper;
  }

  private static double most(Programs programs, Items items, int item) {
    double[] direction = new double[items.size()];
    direction[item] = 1;
    double[] furthest = programs.furthest(direction);
    if (furthest == null) {
      throw new InvalidInputException(
          "nothing limits "
              + Text.quote(items.name(item))
              + ", so the set is unbounded. Give it a max, or a constraint.");
    }
    return furthest[item];
  }

  /** The caps, lowered by what each constraint of positive weights implies. */
  static double[] implied(double[] min, double[] max, List<Constraint> constraints) {
    double[] upper = max.clone();
    for (Constraint constraint : constraints) {
      if (Arrays.stream(constraint.weights()).allMatch(weight -> weight > 0)) {
        double room = Math.max(0, constraint.max() - constraint.sum(min));
        for (int k = 0; k < constraint.items().length; k++) {
          int i = constraint.items()[k];
          upper[i] = Math.min(upper[i], min[i] + room / constraint.weights()[k]);
        }
      }
    }
    return upper;
  }

  /** Names constraints that cannot hold together, none of which could be left out. */
  private static InvalidInputException empty(
      double[] min, double[] max, List<Constraint> constraints) {
    List<Constraint> clash = new ArrayList<>(constraints);
    for (int c = clash.size() - 1; c >= 0; c--) {
      Constraint left = clash.remove(c);
      if (new Programs(min, max, clash).isFeasible()) {
        clash.add(c, left);
      }
    }
    List<String> names =
        clash.stream()
            .map(
                row ->
                    row.label().isEmpty()
                        ? "total"
                        : row.label().substring(row.label().indexOf(':') + 1))
            .toList();
    return new InvalidInputException(
        "no plan within the items' min and max keeps %s%s, so the set is empty. Loosen one of them."
            .formatted(Text.list(names), names.size() > 1 ? " together" : ""));
  }
}

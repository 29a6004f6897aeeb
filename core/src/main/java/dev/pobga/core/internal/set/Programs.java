package dev.pobga.core.internal.set;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * Linear and quadratic programs over bounds and constraints, solved by ojAlgo. Variables and rows
 * are scaled to about 1, as its tolerances are absolute. It offers no warm start for a new
 * objective.
 */
final class Programs implements Solver {
  static {
    // Or it prints a notice about the machine on standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private final double[] lower;
  private final double[] upper;
  private final List<Constraint> constraints;

  /** What one unit of each variable stands for. */
  private final double[] unit;

  /** Upper bounds may be infinite only for {@link #furthest}. */
  Programs(double[] lower, double[] upper, List<Constraint> constraints) {
    this.lower = lower;
    this.upper = upper;
    this.constraints = constraints;
    double usual =
        constraints.stream()
            .flatMapToDouble(
                row ->
                    DoubleStream.of(row.min(), row.max())
                        .map(bound -> Math.abs(bound) / Vectors.maxAbs(row.weights())))
            .filter(size -> size > 0 && Double.isFinite(size))
            .max()
            .orElse(1);
    unit = new double[lower.length];
    Arrays.setAll(
        unit, i -> Double.isFinite(upper[i]) && upper[i] > lower[i] ? upper[i] - lower[i] : usual);
  }

  /** A model in which item i is its lower bound plus a variable for each of its lengths. */
  private final class Program {
    final ExpressionsBasedModel model = new ExpressionsBasedModel();
    final Variable[][] parts = new Variable[lower.length][];

    Program(IntFunction<double[]> lengths) {
      for (int i = 0; i < lower.length; i++) {
        double scale = unit[i];
        parts[i] =
            Arrays.stream(lengths.apply(i))
                .mapToObj(
                    length ->
                        model
                            .addVariable()
                            .lower(0)
                            .upper(
                                Double.isFinite(length)
                                    ? BigDecimal.valueOf(length / scale)
                                    : null))
                .toArray(Variable[]::new);
      }
      constraints.forEach(this::add);
    }

    Program() {
      this(i -> new double[] {upper[i] - lower[i]});
    }

    private void add(Constraint constraint) {
      double size = Math.max(constraint.size(unit), Double.MIN_NORMAL);
      double atFloor = constraint.sum(lower);
      Expression row = model.addExpression();
      for (int k = 0; k < constraint.items().length; k++) {
        int i = constraint.items()[k];
        for (Variable part : parts[i]) {
          row.set(part, constraint.weights()[k] * unit[i] / size);
        }
      }
      if (Double.isFinite(constraint.min())) {
        row.lower((constraint.min() - atFloor) / size);
      }
      if (Double.isFinite(constraint.max())) {
        row.upper((constraint.max() - atFloor) / size);
      }
    }

    Optimisation.Result maximise(IntFunction<double[]> slopes) {
      double steepest =
          IntStream.range(0, lower.length)
              .mapToDouble(i -> Vectors.maxAbs(slopes.apply(i)) * unit[i])
              .max()
              .orElse(0);
      for (int i = 0; steepest > 0 && i < lower.length; i++) {
        for (int k = 0; k < parts[i].length; k++) {
          parts[i][k].weight(slopes.apply(i)[k] * unit[i] / steepest);
        }
      }
      return model.maximise();
    }

    double[] plan(Optimisation.Result result) {
      double[] plan = lower.clone();
      for (int i = 0, at = 0; i < plan.length; i++) {
        for (int k = 0; k < parts[i].length; k++) {
          plan[i] += unit[i] * result.doubleValue(at++);
        }
        plan[i] = Vectors.clamp(plan[i], lower[i], upper[i]);
      }
      return plan;
    }
  }

  boolean isFeasible() {
    return new Program().maximise(i -> new double[] {0}).getState().isFeasible();
  }

  /** The member that goes furthest in a direction; null if there is no end to it, or no answer. */
  double @Nullable [] furthest(double[] direction) {
    Program program = new Program();
    Optimisation.Result result = program.maximise(i -> new double[] {direction[i]});
    return result.getState().isOptimal() ? program.plan(result) : null;
  }

  @Override
  public BiConsumer<double[], double[]> oracle() {
    return (direction, out) -> {
      double[] vertex = furthest(direction);
      // Any member keeps plans feasible, should the solver stumble on one direction.
      Vectors.copy(vertex != null ? vertex : requireNonNull(furthest(new double[out.length])), out);
    };
  }

  @Override
  public double[] maximise(Pieces pieces) {
    Program program = new Program(i -> pieces.lengths()[i]);
    return program.plan(program.maximise(i -> pieces.slopes()[i]));
  }

  @Override
  public double[] maximise(double[] floors, Pieces pieces) {
    double[] ends = new double[floors.length];
    Arrays.setAll(ends, i -> floors[i] + Vectors.sum(pieces.lengths()[i]));
    return Arrays.equals(floors, ends)
        ? ends
        : new Programs(floors, ends, constraints).maximise(pieces);
  }

  /**
   * The member nearest the point in the norm {@code sum(u^2 / metric)}, or null if the solver
   * fails.
   */
  double @Nullable [] project(double[] point, double[] metric) {
    Program program = new Program();
    Expression distance = program.model.addExpression().weight(1);
    double usual =
        IntStream.range(0, unit.length)
            .mapToDouble(i -> unit[i] * unit[i] / metric[i])
            .average()
            .orElse(1);
    for (int i = 0; i < unit.length; i++) {
      Variable variable = program.parts[i][0];
      double weight = unit[i] * unit[i] / metric[i] / usual;
      distance.set(variable, variable, weight);
      distance.set(variable, -2 * weight * (point[i] - lower[i]) / unit[i]);
    }
    Optimisation.Result result = program.model.minimise();
    return result.getState().isFeasible() ? program.plan(result) : null;
  }
}

package dev.pobga.core.internal.model;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.SummedRounds;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The literature's test problem, {@code h'x + x'Hx / 2}, where the observation is h. */
public final class Quadratic implements Model {
  private final double[][] hessian;

  /** H's largest eigenvalue, or 0 if none is positive. */
  private final double convexity;

  /** Takes a square H with no positive entry. Only its symmetric part affects the reward. */
  public Quadratic(double[][] matrix) {
    int size = matrix.length;
    hessian = new double[size][size];
    double largest = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        hessian[i][j] = (matrix[i][j] + matrix[j][i]) / 2;
      }
      largest = Math.max(largest, Vectors.maxAbs(hessian[i]));
    }
    double top = largest == 0 ? 0 : largestEigenvalue(hessian, size * largest);
    convexity = top > PlanSet.ROUNDING * size * largest ? top : 0;
  }

  private static double largestEigenvalue(double[][] symmetric, double bound) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(symmetric.length, false, true);
    if (!eigen.decompose(new DMatrixRMaj(symmetric))) {
      return bound;
    }
    double top = 0;
    for (int k = 0; k < eigen.getNumberOfEigenvalues(); k++) {
      top = Math.max(top, eigen.getEigenvalue(k).real);
    }
    return top;
  }

  @Override
  public double reward(double[] plan, double[] observation) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      if (plan[i] != 0) {
        sum += plan[i] * (observation[i] + Vectors.dot(hessian[i], plan) / 2);
      }
    }
    return sum;
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = observation[i] + Vectors.dot(hessian[i], plan);
    }
  }

  @Override
  public boolean isConcave() {
    return convexity == 0;
  }

  @Override
  public boolean hasBoundedGradient() {
    return false;
  }

  @Override
  public Range observed() {
    return Range.ANY;
  }

  @Override
  public Hindsight hindsight() {
    return new Sums();
  }

  /** The reward is affine in h, so the rounds' mean stands for them all. */
  private final class Sums implements SummedRounds {
    private final double[] sum = new double[hessian.length];
    private long rounds;

    @Override
    public void add(double[] observation) {
      Vectors.addScaled(sum, 1, observation);
      rounds++;
    }

    @Override
    public double reward(double[] plan) {
      return rounds * Quadratic.this.reward(plan, mean());
    }

    @Override
    public void gradient(double[] plan, double[] out) {
      Quadratic.this.gradient(plan, mean(), out);
      Vectors.scale(out, (double) rounds);
    }

    @Override
    public double convexity() {
      return rounds * convexity;
    }

    private double[] mean() {
      double[] mean = sum.clone();
      Vectors.scale(mean, 1.0 / Math.max(1, rounds));
      return mean;
    }
  }
}

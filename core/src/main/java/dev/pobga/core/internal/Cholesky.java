package dev.pobga.core.internal;

/**
 * Solves small normal equations, (G + ridge I) x = b. It is written out so that the order of every
 * sum, and with it every plan, cannot change with a library's version.
 */
public final class Cholesky {
  private final double[][] root;

  /** Factors a symmetric G, of which only the lower triangle is read. The ridge must be above 0. */
  public Cholesky(double[][] gram, double ridge) {
    root = new double[gram.length][];
    for (int i = 0; i < root.length; i++) {
      root[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        double sum = gram[i][j] + (i == j ? ridge : 0);
        for (int k = 0; k < j; k++) {
          sum -= root[i][k] * root[j][k];
        }
        root[i][j] = i == j ? Math.sqrt(Math.max(sum, ridge / 2)) : sum / root[j][j];
      }
    }
  }

  public static double[] solve(double[][] gram, double ridge, double[] b) {
    return new Cholesky(gram, ridge).solve(b);
  }

  public double[] solve(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < i; k++) {
        x[i] -= root[i][k] * x[k];
      }
      x[i] /= root[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      for (int k = i + 1; k < x.length; k++) {
        x[i] -= root[k][i] * x[k];
      }
      x[i] /= root[i][i];
    }
    return x;
  }

  /** One column of the inverse. */
  public double[] inverseColumn(int k) {
    double[] unit = new double[root.length];
    unit[k] = 1;
    return solve(unit);
  }

  /** Adds a weighted row of a least-squares problem to the lower triangle of G, and to b. */
  public static void addRow(
      double[][] gram, double[] b, double[] row, double weight, double target) {
    for (int j = 0; j < b.length; j++) {
      double weighted = weight * row[j];
      if (weighted != 0) {
        b[j] += weighted * target;
        double[] sums = gram[j];
        for (int k = 0; k <= j; k++) {
          sums[k] += weighted * row[k];
        }
      }
    }
  }
}

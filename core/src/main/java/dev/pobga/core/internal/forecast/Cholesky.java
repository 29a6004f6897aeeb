package dev.pobga.core.internal.forecast;

/**
 * Solves the small normal equations of the forecast, several times a round. It is written out so
 * that the order of every sum, and with it every plan, cannot change with a library's version.
 */
final class Cholesky {
  private Cholesky() {}

  /** Solves (G + ridge I) x = b for a symmetric G, of which only the lower triangle is read. */
  static double[] solve(double[][] gram, double ridge, double[] b) {
    int n = b.length;
    double[][] root = new double[n][];
    double[] x = b.clone();
    for (int i = 0; i < n; i++) {
      root[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        double sum = gram[i][j] + (i == j ? ridge : 0);
        for (int k = 0; k < j; k++) {
          sum -= root[i][k] * root[j][k];
        }
        root[i][j] = i == j ? Math.sqrt(Math.max(sum, ridge / 2)) : sum / root[j][j];
      }
      for (int k = 0; k < i; k++) {
        x[i] -= root[i][k] * x[k];
      }
      x[i] /= root[i][i];
    }
    for (int i = n - 1; i >= 0; i--) {
      for (int k = i + 1; k < n; k++) {
        x[i] -= root[k][i] * x[k];
      }
      x[i] /= root[i][i];
    }
    return x;
  }
}

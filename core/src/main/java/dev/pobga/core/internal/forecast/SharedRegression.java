package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/**
 * One ridge regression whose weights all items share. An item's errors are measured against its
 * usual error, and a far larger one counts only by its size and not by its square.
 */
final class SharedRegression {
  private static final double[] ERROR_RATE = RunningMeans.rates(32);

  /** Errors up to this many usual ones count by their square, which keeps sparse means unbiased. */
  private static final double SQUARED_UP_TO = 4;

  private final double prior;
  private final double priorRounds;
  private final double keep;
  private final double[][] gram;
  private final double[] moments;
  private final RunningMeans error;
  private final double[] weights;

  /**
   * Starts with every weight at the prior.
   *
   * @param priorRounds roughly how many rounds of evidence the prior counts as
   * @param keep the weight that the past keeps at each round
   */
  SharedRegression(int items, int inputs, double prior, double priorRounds, double keep) {
    this.prior = prior;
    this.priorRounds = priorRounds;
    this.keep = keep;
    gram = new double[inputs][inputs];
    moments = new double[inputs];
    error = new RunningMeans(items, ERROR_RATE);
    weights = Vectors.filled(inputs, prior);
  }

  /** Each item's prediction, given each input's values by item. */
  double[] predict(double[][] inputs) {
    double[] sum = new double[inputs[0].length];
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(sum, weights[k], inputs[k]);
    }
    return sum;
  }

  /** Learns from the items whose target is not NaN. */
  void learn(double[][] inputs, double[] predicted, double[] target, double[] small) {
    int items = target.length;
    double[] miss = new double[items];
    for (int i = 0; i < items; i++) {
      miss[i] = Math.abs(target[i] - predicted[i]);
    }
    error.add(miss);
    double[] weight = new double[items];
    double[] known = new double[items];
    for (int i = 0; i < items; i++) {
      if (!Double.isNaN(target[i])) {
        weight[i] = 1 / (Math.max(miss[i] / SQUARED_UP_TO, error.at(0)[i]) + 0.01 * small[i]);
        known[i] = target[i];
      }
    }
    double[] weighted = new double[items];
    double trace = 0;
    for (int a = 0; a < weights.length; a++) {
      for (int i = 0; i < items; i++) {
        weighted[i] = inputs[a][i] * weight[i];
      }
      moments[a] = keep * moments[a] + Vectors.dot(weighted, known);
      for (int b = 0; b <= a; b++) {
        gram[a][b] = keep * gram[a][b] + Vectors.dot(weighted, inputs[b]);
      }
      trace += gram[a][a];
    }
    double ridge =
        priorRounds * Vectors.sum(error.at(0)) + 1e-5 * trace / weights.length + Forecast.TINY;
    double[] pulled = moments.clone();
    for (int k = 0; k < pulled.length; k++) {
      pulled[k] += ridge * prior;
    }
    Vectors.copy(Cholesky.solve(gram, ridge, pulled), weights);
  }

  void transfer(Transfer io) {
    for (double[] row : gram) {
      io.numbers(row);
    }
    io.numbers(moments);
    io.numbers(weights);
    error.transfer(io);
  }
}

package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Cholesky;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/**
 * One ridge regression whose weights all items share. An item's errors are measured against its
 * usual error, and a far larger one counts only by its size and not by its square.
 */
final class SharedRegression {
  private static final double[] ERROR_RATE = RunningMeans.rates(32);

  /** Errors up to this many usual ones count by their square, which keeps sparse means unbiased. */
  private static final double SQUARED_UP_TO = 4;

  /**
   * How one fit weighs its evidence.
   *
   * @param keep the weight that the past keeps at each round
   * @param priorRounds roughly how many rounds of evidence the prior counts as
   */
  record Memory(double keep, double priorRounds) {}

  private final double prior;
  private final Memory[] memories;
  private final double[][][] grams;
  private final double[][] moments;
  private final RunningMeans error;
  private final double[] weights;

  /** Starts with every weight at the prior. The weights are the mean of one fit for each memory. */
  SharedRegression(int items, int inputs, double prior, Memory... memories) {
    this.prior = prior;
    this.memories = memories;
    grams = new double[memories.length][inputs][inputs];
    moments = new double[memories.length][inputs];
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
    for (int a = 0; a < weights.length; a++) {
      for (int i = 0; i < items; i++) {
        weighted[i] = inputs[a][i] * weight[i];
      }
      double moment = dot(weighted, known);
      for (int m = 0; m < memories.length; m++) {
        moments[m][a] = memories[m].keep() * moments[m][a] + moment;
      }
      for (int b = 0; b <= a; b++) {
        double product = dot(weighted, inputs[b]);
        for (int m = 0; m < memories.length; m++) {
          grams[m][a][b] = memories[m].keep() * grams[m][a][b] + product;
        }
      }
    }
    Arrays.fill(weights, 0);
    for (int m = 0; m < memories.length; m++) {
      Vectors.addScaled(weights, 1.0 / memories.length, solve(m));
    }
  }

  /** These products are most of a round's work, and four sums run faster than one. */
  private static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  private double[] solve(int memory) {
    double trace = 0;
    for (int k = 0; k < weights.length; k++) {
      trace += grams[memory][k][k];
    }
    double ridge =
        memories[memory].priorRounds() * Vectors.sum(error.at(0))
            + 1e-5 * trace / weights.length
            + Forecast.TINY;
    double[] pulled = moments[memory].clone();
    for (int k = 0; k < pulled.length; k++) {
      pulled[k] += ridge * prior;
    }
    return Cholesky.solve(grams[memory], ridge, pulled);
  }

  void transfer(Transfer io) {
    for (int m = 0; m < memories.length; m++) {
      for (double[] row : grams[m]) {
        io.numbers(row);
      }
      io.numbers(moments[m]);
    }
    io.numbers(weights);
    error.transfer(io);
  }
}

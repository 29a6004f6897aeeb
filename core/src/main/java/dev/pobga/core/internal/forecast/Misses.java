package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/**
 * How far forecasts have missed, on a square-root scale, where a miss hardly depends on the size of
 * the forecast. Each item has a scale of its own, and all items share one shape. Small counts also
 * get the variance that a negative binomial distribution needs.
 */
final class Misses {
  private static final double[] SCALE_RATES = RunningMeans.rates(12, 100);
  private static final double[] SLOW_RATE = RunningMeans.rates(200);

  /** An item's scale starts as the average item's, which counts as this many of its own rounds. */
  private static final double PRIOR_ROUNDS = 5;

  private static final double MAX_OWN_ROUNDS = 144;

  // The shape is a histogram of misses over their scales, from -12 to 12 in tenths.
  private static final int BINS_A_SIDE = 120;
  private static final double BIN_WIDTH = 0.1;
  private static final int QUANTILES = 64;
  private static final double SHAPE_KEEP = 1 - RunningMeans.rates(60)[0];

  /** Forecasts up to this are taken as counts, if the values are mostly whole. */
  private static final double SMALL_COUNT = 8;

  private final int items;
  private final RunningMeans scales;
  private final double[] histogram = new double[2 * BINS_A_SIDE + 1];
  private final RunningMeans squares;
  private final RunningMeans means;

  /** How many more of the recent positive values were whole than were not. */
  private double wholeMajority;

  Misses(int items) {
    this.items = items;
    scales = new RunningMeans(items, SCALE_RATES);
    squares = new RunningMeans(items, SLOW_RATE);
    means = new RunningMeans(items, SLOW_RATE);
  }

  /** Fills in the forecast's scale, shape and dispersion. */
  void predict(Forecast out) {
    double average = scales.average(1);
    double sharedSquares = 0.3 * squares.average(0) + Forecast.TINY;
    double sharedMean = 0.3 * means.average(0) + Forecast.TINY;
    for (int i = 0; i < items; i++) {
      double rounds = Math.min(scales.count(i), MAX_OWN_ROUNDS);
      double own = (scales.at(0)[i] + scales.at(1)[i]) / 2;
      out.scale[i] = (rounds * own + PRIOR_ROUNDS * average) / (rounds + PRIOR_ROUNDS);
      if (wholeMajority > 0 && out.mean[i] + out.small[i] <= SMALL_COUNT) {
        double ratio = (squares.at(0)[i] + sharedSquares) / (means.at(0)[i] + sharedMean);
        out.dispersion[i] = Vectors.clamp(ratio, 1.001, 100);
      }
    }
    out.shape = quantiles();
  }

  private double[] quantiles() {
    double[] quantiles = new double[QUANTILES + 1];
    double all = Vectors.sum(histogram);
    double below = 0;
    for (int q = 0, bin = 0; all > 0 && q <= QUANTILES; q++) {
      double wanted = all * (q + 0.125) / (QUANTILES + 0.25);
      while (below + histogram[bin] < wanted) {
        below += histogram[bin++];
      }
      quantiles[q] = (bin - BINS_A_SIDE - 0.5 + (wanted - below) / histogram[bin]) * BIN_WIDTH;
    }
    return quantiles;
  }

  /** Notes whether values that were really seen, and not filled in, are whole numbers. */
  void noteSeen(double value) {
    if (value > 0) {
      wholeMajority = 0.999 * wholeMajority + (value == Math.rint(value) ? 1 : -1);
    }
  }

  /** Learns from the observed values that are not NaN. */
  void learn(Forecast forecast, double[] observed) {
    double[] size = new double[items];
    double[] square = new double[items];
    double[] mean = new double[items];
    Vectors.scale(histogram, SHAPE_KEEP);
    for (int i = 0; i < items; i++) {
      double root = Math.sqrt(forecast.mean[i]);
      double miss = Math.sqrt(observed[i]) - root;
      double gap = observed[i] - forecast.mean[i];
      size[i] = Math.abs(miss);
      square[i] = Math.min(gap * gap, 100 + forecast.mean[i] * forecast.mean[i]);
      mean[i] = Double.isNaN(miss) ? Double.NaN : forecast.mean[i];
      if (!Double.isNaN(miss) && forecast.scale[i] > 0) {
        double bin = Vectors.clamp(miss / forecast.scale[i] / BIN_WIDTH, -BINS_A_SIDE, BINS_A_SIDE);
        // A miss counts by how much it would cost.
        histogram[BINS_A_SIDE + (int) Math.rint(bin)] += root * scales.at(1)[i];
      }
    }
    scales.add(size);
    squares.add(square);
    means.add(mean);
  }

  void transfer(Transfer io) {
    scales.transfer(io);
    io.numbers(histogram);
    squares.transfer(io);
    means.transfer(io);
    wholeMajority = io.number(wholeMajority);
  }
}

package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Cholesky;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits every item's curve at once to the one number that each round earned, which is its size times
 * a drifting baseline plus the curves.
 *
 * <p>The baseline and the sizes are linear terms that are integrated out. Candidates and their
 * heights are averaged by Gibbs sampling from a fixed seed, so the same rounds give the same
 * curves.
 */
final class TotalFit {
  private static final int PASSES = 4;
  private static final int ROUNDS_A_KNOT = 26;
  private static final int MAX_KNOTS = 16;

  /** How far the baseline drifts, as a share of the mean total. */
  private static final double KNOT_DEVIATION = 0.08;

  /** An item's height is taken to be about this many times its share of the mean total. */
  private static final double USUAL_HEIGHT = 0.5;

  /** The most multiplications in one pass, which sets how many sweeps it makes. */
  private static final double WORK = 3e7;

  /** One total cannot tell near candidates apart, so only these are tried. */
  private static final int[] CANDIDATES =
      IntStream.range(0, 3 * Shapes.ELASTICITIES).filter(c -> c % 5 == 2).toArray();

  private static final double[] LOG_PRIORS =
      Arrays.stream(Shapes.elasticityPriors(Shapes.USUAL_ELASTICITY, Shapes.ELASTICITY_DEVIATION))
          .map(StrictMath::log)
          .toArray();

  private final Window window;
  private final Regressors regressors;
  private final double[] cost;
  private final int items;
  private final double[][] knots;
  private final MarketSize size;

  /** The mean total, in which all outcomes here are measured. */
  private final double unit;

  private final double[] totals;
  private final double[] baseline;
  private final double[] firstVariances;
  private double[] varianceFactors;
  private double variance = 0.04;
  private List<Curve> curves = List.of();

  private final SeededRandom random = new SeededRandom(0, "", "totals");
  private long draws;

  // Where the sampler stands.
  private final int[] chosen;
  private final double[] heights;

  private TotalFit(Window window, Regressors regressors, double[] cost) {
    this.window = window;
    this.regressors = regressors;
    this.cost = cost;
    items = cost.length;
    knots = window.knotWeights(Math.min(MAX_KNOTS, 2 + window.size / ROUNDS_A_KNOT));
    double[][] coefficients = new double[items][];
    Arrays.fill(coefficients, new double[regressors.count()]);
    size = new MarketSize(regressors, coefficients);
    unit =
        Vectors.dot(window.weights[0], window.outcomes[0])
            / Vectors.dot(window.weights[0], window.shares[0]);
    totals = new double[window.size];
    Arrays.setAll(totals, t -> window.outcomes[0][t] / window.shares[0][t] / unit);
    baseline = Vectors.filled(window.size, 0.7);
    firstVariances = new double[regressors.count()];
    Arrays.setAll(firstVariances, k -> regressors.priorDeviation(k) * regressors.priorDeviation(k));
    varianceFactors = Vectors.filled(firstVariances.length, 1);
    chosen = new int[items];
    heights = new double[items];
  }

  static Fitted of(Window window, Regressors regressors, double[] cost) {
    TotalFit fit = new TotalFit(window, regressors, cost);
    for (int pass = 1; pass <= PASSES; pass++) {
      fit.new Pass().run(pass == PASSES);
    }
    double[] noise = new double[fit.items];
    for (int i = 0; i < noise.length; i++) {
      Curve curve = fit.curves.get(i);
      noise[i] =
          fit.variance * fit.unit * fit.unit / Math.max(curve.at(curve.usual), 1e-9 * fit.unit);
    }
    return new Fitted(
        fit.curves, fit.size, fit.size.inWindow(), noise, fit.unit * fit.baseline[window.size - 1]);
  }

  private double spent(int item, int t) {
    return window.spent[item][t] > 0 ? window.spent[item][t] : 0;
  }

  /** One fit, with the sizes' effect taken as linear around what the last pass found. */
  private final class Pass {
    private final double[][] sizes = size.inWindow();
    private final double[] usual = window.usualAmounts(sizes, cost);
    private final int first = 1 + knots[0].length;
    private final double[][] linear = new double[window.size][];
    private final double[] weights = new double[window.size];
    private final double[] targets = totals.clone();
    private final double[] precisions = new double[first + regressors.count()];
    private final Cholesky system;

    Pass() {
      double[][] gram = new double[precisions.length][precisions.length];
      double[] unused = new double[precisions.length];
      for (int t = 0; t < window.size; t++) {
        linear[t] = linearTerms(t);
        weights[t] = window.weights[0][t] * window.shares[0][t] / (variance * linear[t][0]);
        Cholesky.addRow(gram, unused, linear[t], weights[t], 0);
        for (int k = first; k < precisions.length; k++) {
          targets[t] += linear[t][k] * size.coefficients()[0][k - first];
        }
      }
      Arrays.setAll(
          precisions,
          k ->
              k == 0
                  ? 1
                  : k < first
                      ? 1 / (KNOT_DEVIATION * KNOT_DEVIATION)
                      : 1 / (firstVariances[k - first] * varianceFactors[k - first]));
      IntStream.range(0, gram.length).forEach(k -> gram[k][k] += precisions[k]);
      system = new Cholesky(gram, 1e-9);
    }

    /**
     * How the round's total moves with the baseline, with its knots, and with each regressor's
     * coefficient.
     */
    private double[] linearTerms(int t) {
      double[] row = new double[precisions.length];
      for (int i = 0; i < items; i++) {
        double bySize = sizes[i][t] * Math.max(0, baseline[t]) / items;
        if (!curves.isEmpty()) {
          double amount = spent(i, t) / sizes[i][t];
          bySize +=
              sizes[i][t]
                  * Math.max(0, curves.get(i).at(amount) - amount * curves.get(i).slope(amount))
                  / unit;
        }
        row[0] += sizes[i][t] / items;
        for (int k = first; k < row.length; k++) {
          row[k] += bySize * Regressors.of(regressors.inWindow[t][k - first], i);
        }
      }
      for (int k = 1; k < first; k++) {
        row[k] = row[0] * knots[t][k - 1];
      }
      return row;
    }

    /** The linear terms' coefficients that best explain these values. */
    private double[] explain(double[] values) {
      double[] moments = new double[precisions.length];
      for (int t = 0; t < window.size; t++) {
        Vectors.addScaled(moments, weights[t] * values[t], linear[t]);
      }
      return system.solve(moments);
    }

    /** What the linear terms leave of these values, times each round's weight. */
    private double[] weightedRest(double[] values) {
      double[] coefficients = explain(values);
      double[] rest = new double[values.length];
      Arrays.setAll(rest, t -> weights[t] * (values[t] - Vectors.dot(linear[t], coefficients)));
      return rest;
    }

    /** What each candidate of height 1 would have earned an item in each round. */
    private double[][] columnsOf(int item) {
      double[][] columns = new double[CANDIDATES.length][window.size];
      for (int t = 0; t < window.size; t++) {
        double relative = spent(item, t) / sizes[item][t] / usual[item];
        double position = Shapes.position(relative);
        int g = (int) position;
        for (int c = 0; c < columns.length; c++) {
          double low = Shapes.VALUES[g][CANDIDATES[c]];
          columns[c][t] =
              sizes[item][t]
                  * Shapes.belowFirst(relative)
                  * (low + (position - g) * (Shapes.VALUES[g + 1][CANDIDATES[c]] - low));
        }
      }
      return columns;
    }

    void run(boolean isLast) {
      double[][][] columns = new double[items][][];
      double[][][] rests = new double[items][CANDIDATES.length][];
      double[][] lengths = new double[items][CANDIDATES.length];
      double[] shares = new double[items];
      double[] left = targets.clone();
      for (int i = 0; i < items; i++) {
        columns[i] = columnsOf(i);
        for (int c = 0; c < CANDIDATES.length; c++) {
          rests[i][c] = weightedRest(columns[i][c]);
          lengths[i][c] = Math.max(0, Vectors.dot(rests[i][c], columns[i][c]));
        }
        shares[i] = (cost[i] * usual[i] / Vectors.dot(cost, usual) + 1.0 / items) / 2;
        Vectors.addScaled(left, -heights[i], columns[i][chosen[i]]);
      }
      int most = (int) Vectors.clamp(WORK / items / CANDIDATES.length / window.size, 40, 600);
      int sweeps = isLast ? most : most / 5;
      int unused = sweeps / 8;
      double[][] sums = new double[items][Shapes.COUNT];
      double[][] squares = new double[items][Shapes.COUNT];
      double[] meanLeft = new double[window.size];
      double weight = 1.0 / (sweeps - unused);
      for (int sweep = 0; sweep < sweeps; sweep++) {
        // Heights are taken to be as large for their share of the spend as the others are.
        double common = USUAL_HEIGHT * USUAL_HEIGHT;
        for (int i = 0; i < items; i++) {
          common += heights[i] * heights[i] / (shares[i] * shares[i]);
        }
        for (int i = 0; i < items; i++) {
          Vectors.addScaled(left, heights[i], columns[i][chosen[i]]);
          sample(i, rests[i], lengths[i], left, (items + 1) / (common * shares[i] * shares[i]));
          Vectors.addScaled(left, -heights[i], columns[i][chosen[i]]);
          if (sweep >= unused) {
            sums[i][CANDIDATES[chosen[i]]] += weight * unit * heights[i];
            squares[i][CANDIDATES[chosen[i]]] += weight * unit * heights[i] * unit * heights[i];
          }
        }
        Vectors.addScaled(meanLeft, sweep >= unused ? weight : 0, left);
      }
      curves =
          IntStream.range(0, items)
              .mapToObj(
                  i ->
                      new Curve(
                          usual[i],
                          sums[i],
                          squares[i],
                          IntStream.range(0, window.size)
                              .mapToDouble(t -> spent(i, t) / sizes[i][t])
                              .max()
                              .orElse(0)))
              .toList();
      refitLinearTerms(meanLeft, isLast);
    }

    /** Draws an item's candidate and height, given what the other items leave of the totals. */
    private void sample(
        int item, double[][] rests, double[] lengths, double[] left, double priorPrecision) {
      double[] scores = new double[CANDIDATES.length];
      double[] centres = new double[CANDIDATES.length];
      for (int c = 0; c < scores.length; c++) {
        double root = Math.sqrt(lengths[c] + priorPrecision);
        centres[c] = Vectors.dot(rests[c], left) / root;
        scores[c] =
            LOG_PRIORS[CANDIDATES[c] % Shapes.ELASTICITIES]
                + new PositiveNormal(centres[c]).logMass()
                - StrictMath.log(root);
      }
      Shapes.normalise(scores);
      int c = 0;
      for (double drawn = random.uniform(draws++);
          c < scores.length - 1 && drawn > scores[c];
          c++) {
        drawn -= scores[c];
      }
      chosen[item] = c;
      heights[item] =
          new PositiveNormal(centres[c]).draw(() -> random.uniform(draws++))
              / Math.sqrt(lengths[c] + priorPrecision);
    }

    /** The last pass leaves the sizes as the curves were fitted under them. */
    private void refitLinearTerms(double[] left, boolean isLast) {
      double[] coefficients = explain(left);
      double squares = 0;
      double weight = 0;
      double count = 0;
      for (int t = 0; t < window.size; t++) {
        double miss = left[t] - Vectors.dot(linear[t], coefficients);
        squares += variance * weights[t] * miss * miss;
        weight += window.weights[0][t];
        count += window.weights[0][t] > 0 ? 1 : 0;
        baseline[t] =
            coefficients[0] + Vectors.dot(knots[t], Arrays.copyOfRange(coefficients, 1, first));
      }
      double[] evidence = new double[precisions.length];
      Arrays.setAll(evidence, k -> 1 - system.inverseColumn(k)[k] * precisions[k]);
      double freedom = Math.max(0, count - Vectors.sum(evidence) - items / 2.0);
      // One imagined round that is off by a fifth keeps a few from seeming exact.
      variance = Math.max(1e-6, (squares / weight * count + 0.04) / (freedom + 1));
      if (!isLast) {
        double[] shared = size.coefficients()[0];
        Arrays.setAll(
            shared, k -> shared[k] + Vectors.clamp(coefficients[first + k] - shared[k], -0.5, 0.5));
        varianceFactors =
            regressors.varianceFactors(
                Arrays.stream(shared).map(value -> value * value).toArray(),
                Arrays.copyOfRange(evidence, first, evidence.length),
                firstVariances);
      }
    }
  }
}

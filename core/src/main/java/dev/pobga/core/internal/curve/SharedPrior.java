package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;

/**
 * The candidates' weights before an item's own evidence, learnt from all the items. One item's
 * rewards say little about its elasticity, and a dozen items' say where elasticities lie. Each of
 * some centres and widths is weighted by how well it explains every item.
 */
final class SharedPrior {
  /** The centres that are tried lie this many steps either side of the usual elasticity. */
  private static final int STEPS = 5;

  private static final double STEP = 0.06;

  /** The standard deviation of the centre before any evidence. */
  private static final double CENTRE_DEVIATION = 0.13;

  private static final double[] WIDTHS = {0.13, 0.2, 0.32};

  /**
   * An item that spends e times less than the mean one is taken to have an elasticity this much
   * higher.
   */
  private static final double BY_SPEND = 0.06;

  private SharedPrior() {}

  /**
   * Turns each item's likelihoods into its candidates' weights, in place.
   *
   * @param money what each item usually spends
   */
  static void apply(double[][] likelihoods, double[] money) {
    int count = (2 * STEPS + 1) * WIDTHS.length;
    double[] scores = new double[count];
    double[][][] priors = new double[money.length][count][];
    double[][] evidence = new double[money.length][count];
    for (int i = 0; i < money.length; i++) {
      double[] byElasticity = new double[Shapes.ELASTICITIES];
      for (int c = 0; c < Shapes.COUNT; c++) {
        likelihoods[i][c] *= Shapes.familyPrior(c);
        byElasticity[c % Shapes.ELASTICITIES] += likelihoods[i][c];
      }
      double shift =
          Vectors.clamp(
              -BY_SPEND * StrictMath.log(money[i] * money.length / Vectors.sum(money)), -0.2, 0.2);
      for (int h = 0; h < count; h++) {
        priors[i][h] =
            Shapes.elasticityPriors(
                Shapes.USUAL_ELASTICITY + offset(h) + shift, WIDTHS[h % WIDTHS.length]);
        evidence[i][h] = Vectors.dot(priors[i][h], byElasticity);
        scores[h] += StrictMath.log(evidence[i][h]);
      }
    }
    for (int h = 0; h < count; h++) {
      scores[h] -= offset(h) * offset(h) / (2 * CENTRE_DEVIATION * CENTRE_DEVIATION);
    }
    Shapes.normalise(scores);
    for (int i = 0; i < money.length; i++) {
      double[] prior = new double[Shapes.ELASTICITIES];
      for (int h = 0; h < count; h++) {
        Vectors.addScaled(prior, scores[h] / evidence[i][h], priors[i][h]);
      }
      for (int c = 0; c < Shapes.COUNT; c++) {
        likelihoods[i][c] *= prior[c % Shapes.ELASTICITIES];
      }
    }
  }

  private static double offset(int choice) {
    int step = choice / WIDTHS.length - STEPS;
    return STEP * step;
  }
}

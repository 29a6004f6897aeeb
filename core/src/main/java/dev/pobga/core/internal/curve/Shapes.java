package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The candidate curves, as tables over the logarithm of an amount relative to the item's usual one.
 * Each earns 1 at that usual amount. They are five families, each at twenty elasticities there,
 * where an elasticity is the marginal return over the average return.
 */
final class Shapes {
  /**
   * The tables' points, and the logarithm's step between them. The middle one is the usual amount.
   */
  static final int POINTS = 113;

  static final double STEP = 0.125;
  static final int MIDDLE = POINTS / 2;

  // What an elasticity is taken to be before any evidence.
  static final double USUAL_ELASTICITY = 0.64;
  static final double ELASTICITY_DEVIATION = 0.24;

  static final int ELASTICITIES = 20;
  static final int COUNT = ELASTICITIES * Family.values().length;

  /** The relative amount at each point. */
  static final double[] AMOUNTS = new double[POINTS];

  // These go by point and then by candidate.
  static final double[][] VALUES = new double[POINTS][COUNT];
  static final double[][] LOG_VALUES = new double[POINTS][COUNT];
  static final double[][] SLOPES = new double[POINTS][COUNT];

  private static final List<Family> FAMILIES = List.of(Family.values());

  private enum Family {
    EXPONENTIAL(0.25),
    HYPERBOLA(0.25),
    LOGARITHM(0.25),
    /** It rises nearly straight, and then turns flat. */
    CORNER(0.1),
    POWER(0.15);

    final double prior;

    Family(double prior) {
      this.prior = prior;
    }

    double value(double v, double elasticity) {
      return switch (this) {
        case EXPONENTIAL -> -StrictMath.expm1(-v);
        case HYPERBOLA -> v / (1 + v);
        case LOGARITHM -> StrictMath.log1p(v);
        case CORNER -> v / Math.sqrt(Math.sqrt(1 + v * v * v * v));
        case POWER -> StrictMath.pow(v, elasticity);
      };
    }

    /** The slope, given the value there. */
    double slope(double v, double value, double elasticity) {
      return switch (this) {
        case EXPONENTIAL -> StrictMath.exp(-v);
        case HYPERBOLA -> 1 / ((1 + v) * (1 + v));
        case LOGARITHM -> 1 / (1 + v);
        case CORNER -> value / v / (1 + v * v * v * v);
        case POWER -> elasticity * value / v;
      };
    }

    /** Where the family has this elasticity, which falls as the amount rises. */
    double reaching(double elasticity) {
      double low = 1e-4;
      double high = 1e10;
      for (int halving = 0; halving < 30 && this != POWER; halving++) {
        double v = Math.sqrt(low * high);
        double value = value(v, elasticity);
        if (v * slope(v, value, elasticity) > elasticity * value) {
          low = v;
        } else {
          high = v;
        }
      }
      return low;
    }
  }

  static {
    Arrays.setAll(AMOUNTS, g -> StrictMath.exp((g - MIDDLE) * STEP));
    int c = 0;
    for (Family family : Family.values()) {
      for (int k = 0; k < ELASTICITIES; k++, c++) {
        double elasticity = elasticityOf(c);

        double usual = family.reaching(elasticity);
        double height = family.value(usual, elasticity);
        for (int g = 0; g < POINTS; g++) {
          double value = family.value(usual * AMOUNTS[g], elasticity);
          VALUES[g][c] = value / height;
          LOG_VALUES[g][c] = StrictMath.log(VALUES[g][c]);
          SLOPES[g][c] = usual * family.slope(usual * AMOUNTS[g], value, elasticity) / height;
        }
      }
    }
  }

  private Shapes() {}

  private static double elasticityOf(int candidate) {
    return Math.min(0.99, (candidate % ELASTICITIES + 1.0) / ELASTICITIES);
  }

  /** The weight of a candidate's family. */
  static double familyPrior(int candidate) {
    return FAMILIES.get(candidate / ELASTICITIES).prior;
  }

  /**
   * Weights of the elasticities in a bell around a centre. Its tails are Student's, so strong
   * evidence wins.
   */
  static double[] elasticityPriors(double centre, double width) {
    double[] priors = new double[ELASTICITIES];
    for (int k = 0; k < ELASTICITIES; k++) {
      double apart = (elasticityOf(k) - centre) / width;
      double root = 1 / (1 + apart * apart / 15);
      double fourth = root * root * root * root;
      priors[k] = fourth * fourth;
    }
    Vectors.scale(priors, 1 / Vectors.sum(priors));
    return priors;
  }

  /** Where a relative amount lies among the points, with a fraction; short of the last point. */
  static double position(double relative) {
    return Vectors.clamp(MIDDLE + StrictMath.log(relative) / STEP, 0, POINTS - 1 - 1e-9);
  }

  /**
   * What a value at the first point must be multiplied by below it, where every curve is straight.
   */
  static double belowFirst(double relative) {
    return Math.min(1, relative / AMOUNTS[0]);
  }

  /** Turns logarithms of weights into weights that add up to 1, in place. */
  static void normalise(double[] scores) {
    double best = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      best = Math.max(best, score);
    }
    for (int c = 0; c < scores.length; c++) {
      scores[c] = scores[c] > best - 25 ? StrictMath.exp(scores[c] - best) : 0;
    }
    Vectors.scale(scores, 1 / Vectors.sum(scores));
  }
}

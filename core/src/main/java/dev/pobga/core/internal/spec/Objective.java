package dev.pobga.core.internal.spec;

import dev.pobga.core.internal.Vectors;

/**
 * A spec's {@code objective}. A plan's objective is its model's reward less a charge on each unit
 * placed. A leftover cost c takes the form of a charge of c and a value that is c higher, because a
 * unit that is sold gets its charge back; the spec's model already has that higher value.
 *
 * @param minReturn what one more unit of money must return
 * @param leftoverCost the cost of a unit that is placed and not sold, by item
 * @param charge the two together, for one unit of each item
 */
public record Objective(double minReturn, double[] leftoverCost, double[] charge) {
  public static Objective of(double minReturn, double[] leftoverCost, double[] cost) {
    double[] charge = leftoverCost.clone();
    Vectors.addScaled(charge, minReturn, cost);
    return new Objective(minReturn, leftoverCost, charge);
  }
}

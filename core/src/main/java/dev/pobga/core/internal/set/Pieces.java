package dev.pobga.core.internal.set;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A concave, piecewise linear reward for each item, from its lower bound up.
 *
 * @param lengths each item's pieces' lengths
 * @param slopes their slopes, falling
 */
public record Pieces(double[][] lengths, double[][] slopes) {
  /** The same without the pieces of no length, which would only slow a solver. */
  Pieces withoutEmpty() {
    Pieces kept = new Pieces(new double[lengths.length][], new double[lengths.length][]);
    for (int i = 0; i < lengths.length; i++) {
      double[] length = lengths[i];
      double[] slope = slopes[i];
      kept.lengths[i] = Arrays.stream(length).filter(one -> one > 0).toArray();
      kept.slopes[i] =
          IntStream.range(0, length.length)
              .filter(k -> length[k] > 0)
              .mapToDouble(k -> slope[k])
              .toArray();
    }
    return kept;
  }
}

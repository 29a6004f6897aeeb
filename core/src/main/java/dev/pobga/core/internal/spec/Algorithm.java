package dev.pobga.core.internal.spec;

import dev.pobga.core.internal.projection.Projection;
import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code algorithm} section.
 *
 * @param block K, the events in a block
 * @param maxWaitMs how long after its first event a partly filled block closes; 0 for never
 * @param schedule the step rule
 * @param boostStrength how far toward z x gradients are taken: 0 for at x, and 1 for the paper's
 * @param projection the form of the projection
 * @param maxCalls the most oracle calls in one projection
 * @param start the feasible point that learning starts from
 * @param seed the seed of every random draw
 * @param lateBlocks how many past decisions are remembered for late feedback
 * @param curveMemory the half-life of outcomes in fitted curves, in blocks
 * @param every the calendar, if blocks are its periods
 */
public record Algorithm(
    int block,
    long maxWaitMs,
    Schedule schedule,
    double boostStrength,
    Projection.Kind projection,
    int maxCalls,
    double[] start,
    long seed,
    int lateBlocks,
    double curveMemory,
    @Nullable Calendar every) {
  public boolean boost() {
    return boostStrength > 0;
  }

  /** These settings with another start. */
  Algorithm startingAt(double[] point) {
    return new Algorithm(
        block,
        maxWaitMs,
        schedule,
        boostStrength,
        projection,
        maxCalls,
        point,
        seed,
        lateBlocks,
        curveMemory,
        every);
  }
}

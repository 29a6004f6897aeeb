package dev.pobga.core.internal.publish;

/**
 * A plan before its jitter.
 *
 * @param amounts the plan before rounding
 * @param rounded the same in whole units
 * @param box where jitter may take it
 */
record Draft(double[] amounts, double[] rounded, Box box) {}

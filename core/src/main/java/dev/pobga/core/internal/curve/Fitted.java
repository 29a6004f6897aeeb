package dev.pobga.core.internal.curve;

import java.util.List;

/**
 * What a fit found.
 *
 * @param curves each item's
 * @param sizesInWindow the market's sizes, by item and round
 * @param noise each item's variance over its mean, in one round's outcome
 * @param baseline what an ordinary round's total is with no spend at all
 */
record Fitted(
    List<Curve> curves,
    MarketSize size,
    double[][] sizesInWindow,
    double[] noise,
    double baseline) {}

package dev.pobga.core.internal.learner;

import org.jspecify.annotations.Nullable;

/**
 * A block that has ended.
 *
 * @param block its number
 * @param revision the spec revision that it ran under
 * @param events how many events were used while it was open
 * @param earned what those events say was earned, or NaN if they do not say
 * @param plan the amounts that were in force
 * @param point the learner's own point, before topping up
 * @param decided under a calendar, when it opened by the learner's clock; otherwise null
 */
public record ClosedBlock(
    long block,
    long revision,
    long events,
    double earned,
    double[] plan,
    double[] point,
    @Nullable Long decided) {}

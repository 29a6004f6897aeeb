package dev.pobga.core.internal.spec;

import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code guard} section.
 *
 * @param explore the most that jitter may move an item, as a share of its amount
 * @param maxChange the most money that an item may move between two decisions, as a share of the
 *     total; infinite for no limit
 * @param shadow whether the start is published, and the learner only proposes
 * @param maxSilenceMs how long it may use no event before its status says so: null to go by its
 *     calendar and its own rate, and the largest long for ever
 * @param holdout the chance that a round plays the start, so that the gain can be measured
 * @param holdoutFrom the index of the first period that can be held out, if the spec says
 */
public record Guard(
    double explore,
    double maxChange,
    boolean shadow,
    @Nullable Long maxSilenceMs,
    double holdout,
    @Nullable Long holdoutFrom) {}

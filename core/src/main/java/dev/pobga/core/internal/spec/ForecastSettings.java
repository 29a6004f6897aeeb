package dev.pobga.core.internal.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code forecast} section.
 *
 * @param seasons the seasons' lengths in rounds, or null for those of the calendar
 * @param lead how many more rounds are unknown when a round's plan is fixed
 * @param pool whether a template's new learner or item starts from what its siblings have learnt
 * @param siblings what they had learnt when this learner last started or changed its items
 * @param hasStart whether the spec gives the first plan, which the siblings then do not replace
 */
public record ForecastSettings(
    @Nullable List<Integer> seasons,
    int lead,
    boolean pool,
    @Nullable Siblings siblings,
    boolean hasStart) {}

package dev.pobga.core.internal.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code forecast} section.
 *
 * @param seasons the seasons' lengths in rounds, or null for those of the calendar
 * @param lead how many more rounds are unknown when a round's plan is fixed
 */
public record ForecastSettings(@Nullable List<Integer> seasons, int lead) {}

package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Round;

/**
 * A round at its place in a {@link RoundSchedule}.
 *
 * @param number its period's {@link Calendar#index}, or else its position in the log, from 1
 * @param round what the log says of it
 * @param limits what its outlook replaces
 * @param spec the spec under those limits
 */
public record ScheduledRound(long number, Round round, RoundLimits limits, Spec spec) {}

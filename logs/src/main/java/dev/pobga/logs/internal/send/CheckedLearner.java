package dev.pobga.logs.internal.send;

import dev.pobga.spec.internal.SpecFile;
import org.jspecify.annotations.Nullable;

/**
 * One learner, checked and ready to be sent to.
 *
 * @param scheduled what sends its rounds and outlooks, where rounds are scheduled
 */
record CheckedLearner(
    SpecFile spec,
    @Nullable String value,
    LogSender.Target target,
    long rounds,
    long skippedRows,
    @Nullable ScheduledSender scheduled) {}

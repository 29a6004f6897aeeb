/** Learns from a log, and makes the plan for a round after it. */
@NullMarked
package dev.pobga.replay.internal.plan;

import org.jspecify.annotations.NullMarked;

/** All that {@code pobga replay} works out: results, their sums, a sweep, a report and the JSON. */
@NullMarked
package dev.pobga.replay.internal.evaluation;

import org.jspecify.annotations.NullMarked;

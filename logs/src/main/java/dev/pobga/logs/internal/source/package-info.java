/** Reads a spec's sources live, and feeds its learners whole rounds in the order of their times. */
@NullMarked
package dev.pobga.logs.internal.source;

import org.jspecify.annotations.NullMarked;

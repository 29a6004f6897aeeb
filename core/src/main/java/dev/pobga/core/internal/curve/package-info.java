/** Curves that are fitted to recent rounds of spend and outcomes, and averaged by likelihood. */
@NullMarked
package dev.pobga.core.internal.curve;

import org.jspecify.annotations.NullMarked;

/** Estimates a block's gradient, for each kind of feedback. */
@NullMarked
package dev.pobga.core.internal.gradient;

import org.jspecify.annotations.NullMarked;

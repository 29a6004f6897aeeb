/** Guesses the spec of a log. */
@NullMarked
package dev.pobga.logs.internal.guess;

import org.jspecify.annotations.NullMarked;

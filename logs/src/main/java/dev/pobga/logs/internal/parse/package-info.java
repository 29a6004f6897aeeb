/** The spellings of numbers, dates and periods. */
@NullMarked
package dev.pobga.logs.internal.parse;

import org.jspecify.annotations.NullMarked;

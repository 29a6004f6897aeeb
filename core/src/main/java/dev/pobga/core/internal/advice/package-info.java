/** Turns a forecast into a plan, by blending the plans of several advisers. */
@NullMarked
package dev.pobga.core.internal.advice;

import org.jspecify.annotations.NullMarked;

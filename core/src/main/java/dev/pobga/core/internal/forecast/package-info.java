/** Forecasts a round's observation from past rounds, seasons and features. */
@NullMarked
package dev.pobga.core.internal.forecast;

import org.jspecify.annotations.NullMarked;

/** The algorithms that POBGA is compared with. */
@NullMarked
package dev.pobga.replay.internal.rival;

import org.jspecify.annotations.NullMarked;

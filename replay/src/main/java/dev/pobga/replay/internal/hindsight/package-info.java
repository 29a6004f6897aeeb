/** The best fixed plan for a whole log, in bounded memory. */
@NullMarked
package dev.pobga.replay.internal.hindsight;

import org.jspecify.annotations.NullMarked;

/** Turns a log's rounds into the feedback that a spec's learners see. */
@NullMarked
package dev.pobga.logs.internal.playback;

import org.jspecify.annotations.NullMarked;

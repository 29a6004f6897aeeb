/** Plays a log to one learner and scores its plans. The packages below build on this one. */
@NullMarked
package dev.pobga.replay.internal;

import org.jspecify.annotations.NullMarked;

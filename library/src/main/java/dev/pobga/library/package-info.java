/** One learner in the caller's own process. Start with {@link dev.pobga.library.LocalLearner}. */
@NullMarked
package dev.pobga.library;

import org.jspecify.annotations.NullMarked;

/** Applies specs to a deployment, or previews what that would change. */
@NullMarked
package dev.pobga.replay.internal.apply;

import org.jspecify.annotations.NullMarked;

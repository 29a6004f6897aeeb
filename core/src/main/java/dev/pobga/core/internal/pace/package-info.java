/** A budget for a week, month or quarter, and each round's part of it. */
@NullMarked
package dev.pobga.core.internal.pace;

import org.jspecify.annotations.NullMarked;

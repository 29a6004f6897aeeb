/** An agent's part in the paper's Algorithm 2. */
@NullMarked
package dev.pobga.core.internal.consensus;

import org.jspecify.annotations.NullMarked;

/** The paper's Algorithm 1, and the rules for its step. */
@NullMarked
package dev.pobga.core.internal.algorithm;

import org.jspecify.annotations.NullMarked;

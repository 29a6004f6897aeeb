/** The infeasible projection of the paper's Lemma 1, in four forms. */
@NullMarked
package dev.pobga.core.internal.projection;

import org.jspecify.annotations.NullMarked;

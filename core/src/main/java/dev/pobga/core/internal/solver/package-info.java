/** The best fixed plan for given rounds. */
@NullMarked
package dev.pobga.core.internal.solver;

import org.jspecify.annotations.NullMarked;

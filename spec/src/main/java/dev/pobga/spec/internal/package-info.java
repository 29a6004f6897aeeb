/** Reads and checks specs. */
@NullMarked
package dev.pobga.spec.internal;

import org.jspecify.annotations.NullMarked;

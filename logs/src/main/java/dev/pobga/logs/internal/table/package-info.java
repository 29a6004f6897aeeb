/** Turns a file's bytes into named columns and rows. */
@NullMarked
package dev.pobga.logs.internal.table;

import org.jspecify.annotations.NullMarked;

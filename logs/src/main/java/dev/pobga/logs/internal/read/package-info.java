/** Turns a table's rows into rounds. */
@NullMarked
package dev.pobga.logs.internal.read;

import org.jspecify.annotations.NullMarked;

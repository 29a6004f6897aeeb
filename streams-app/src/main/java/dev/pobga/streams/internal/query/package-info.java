/** Reads the state of a deployment through its topics. */
@NullMarked
package dev.pobga.streams.internal.query;

import org.jspecify.annotations.NullMarked;

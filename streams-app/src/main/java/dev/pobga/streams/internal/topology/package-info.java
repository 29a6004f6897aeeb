/** The topology and its processors. */
@NullMarked
package dev.pobga.streams.internal.topology;

import org.jspecify.annotations.NullMarked;

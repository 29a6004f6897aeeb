/** Reads a topic as a log. */
@NullMarked
package dev.pobga.logs.internal.topic;

import org.jspecify.annotations.NullMarked;

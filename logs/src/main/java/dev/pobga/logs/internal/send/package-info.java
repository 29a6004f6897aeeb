/** Sends a log's rounds to the feedback topics. */
@NullMarked
package dev.pobga.logs.internal.send;

import org.jspecify.annotations.NullMarked;

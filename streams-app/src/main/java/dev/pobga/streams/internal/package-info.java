/** What all parts of the service share. */
@NullMarked
package dev.pobga.streams.internal;

import org.jspecify.annotations.NullMarked;

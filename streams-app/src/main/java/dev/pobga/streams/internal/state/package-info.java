/** What the topology stores. */
@NullMarked
package dev.pobga.streams.internal.state;

import org.jspecify.annotations.NullMarked;

/** Logs of events, as JSON Lines or Avro. */
@NullMarked
package dev.pobga.logs.internal.events;

import org.jspecify.annotations.NullMarked;

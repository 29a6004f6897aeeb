/** Writes to and reads from a deployment's topics. */
@NullMarked
package dev.pobga.producers.internal.kafka;

import org.jspecify.annotations.NullMarked;

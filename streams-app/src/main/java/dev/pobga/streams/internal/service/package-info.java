/** Runs the topology. */
@NullMarked
package dev.pobga.streams.internal.service;

import org.jspecify.annotations.NullMarked;

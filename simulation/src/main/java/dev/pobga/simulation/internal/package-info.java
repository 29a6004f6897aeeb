/** Simulated worlds for the demo, tests and benchmarks. */
@NullMarked
package dev.pobga.simulation.internal;

import org.jspecify.annotations.NullMarked;

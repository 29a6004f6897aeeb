/** Measures the figures in docs/explanation/results.md, and prints them as Markdown tables. */
@NullMarked
package dev.pobga.benchmarks;

import org.jspecify.annotations.NullMarked;

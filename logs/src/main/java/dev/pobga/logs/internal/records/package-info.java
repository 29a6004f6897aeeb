/** Reads records in users' own schemas as tables, and applies a spec's sources to them. */
@NullMarked
package dev.pobga.logs.internal.records;

import org.jspecify.annotations.NullMarked;

package dev.pobga.core.internal.spec;

/**
 * A spec's {@code reports} section.
 *
 * @param replace whether a later report of a round and item stands in for the earlier one
 * @param maturesMs how long after its start a round's outcome goes on growing; 0 if it does not
 * @param blankIsZero whether spend with no outcome earned nothing
 */
public record Reports(boolean replace, long maturesMs, boolean blankIsZero) {}

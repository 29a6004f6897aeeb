package dev.pobga.core.internal.consensus;

import java.util.List;

/**
 * How an agent stands with its neighbours.
 *
 * @param waitingFor those without whom its open block cannot close now
 * @param silent those whose last state is too old to mix
 * @param disagreeing those whose items, set or graph differ from its own
 */
public record NeighbourStatus(
    List<String> waitingFor, List<String> silent, List<String> disagreeing) {}

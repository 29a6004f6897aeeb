package dev.pobga.logs.internal.playback;

import dev.pobga.logs.internal.read.Round;

/**
 * A round as one agent meets it.
 *
 * @param block the agent's block, from 1
 * @param agent its position among the spec's keys; 0 for a lone learner
 * @param round the round, which may be reused afterwards
 */
public record AgentRound(long block, int agent, Round round) {}

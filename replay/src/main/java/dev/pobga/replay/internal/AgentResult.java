package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.LearnerCounts;

/**
 * How one learner or agent did.
 *
 * @param key its key
 * @param reward what its plans earned; NaN if the spec has no reward to score with
 * @param blocks how many of its plans were played
 * @param nextPlan its plan after the whole log
 * @param counts its counts
 */
public record AgentResult(
    String key, double reward, long blocks, double[] nextPlan, LearnerCounts counts) {}

package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/**
 * A guess, from earlier rounds alone, at what the learner's plan and the start will earn in a
 * round. A poor guess widens the holdout's interval, and does not bias its estimate. It needs no
 * curves, so a history that was read without planning gives the same guesses as a live run.
 */
final class Baseline {
  static final int MAX_PHASES = 24;

  private static final double LEVEL_RATE = 0.15;
  private static final double LEAST_RATE = 0.1;

  /** A miss moves the guess no more than one of this many times the usual size would. */
  private static final double LARGEST_MISS = 3;

  private long rounds;
  private double level;
  private final double[] season = new double[MAX_PHASES];
  private final double[] seen = new double[MAX_PHASES];
  private long misses;
  private double usualMiss;

  /** How much less the start has earned than was guessed for the learner's plan. */
  private double gap;

  private long holdouts;

  /** How many rounds of the learner's own plans it has seen. */
  long rounds() {
    return rounds;
  }

  double ofPlan(int phase) {
    return level + season[phase];
  }

  double ofStart(int phase) {
    return ofPlan(phase) - gap;
  }

  void addHoldout(int phase, double earned) {
    if (seen[phase] > 0) {
      gap += Math.max(2 * LEAST_RATE, 1 / (++holdouts + 0.5)) * (ofStart(phase) - earned);
    }
  }

  void addPlan(int phase, double earned) {
    double miss = earned - ofPlan(phase);
    if (rounds++ == 0) {
      level = earned;
    } else if (seen[phase] == 0) {
      season[phase] = miss;
    } else {
      double most = usualMiss > 0 ? LARGEST_MISS * usualMiss : Math.abs(miss);
      double kept = Vectors.clamp(miss, -most, most);
      usualMiss += Math.max(LEAST_RATE, 1.0 / ++misses) * (Math.abs(kept) - usualMiss);
      level += LEVEL_RATE * kept;
      season[phase] += (1 - LEVEL_RATE) * Math.max(LEAST_RATE, 1 / (seen[phase] + 1)) * kept;
    }
    seen[phase]++;
  }

  void transfer(Transfer io) {
    rounds = io.whole(rounds);
    level = io.number(level);
    io.numbers(season);
    io.numbers(seen);
    misses = io.whole(misses);
    usualMiss = io.number(usualMiss);
    gap = io.number(gap);
    holdouts = io.whole(holdouts);
  }
}

package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.spec.Spec;

/**
 * What every rival is told beforehand.
 *
 * @param spec the problem, which must have a model
 * @param horizon T, the most rounds that any agent will see
 * @param window how many blocks {@code rolling} looks back over
 * @param maxSteps the most Frank-Wolfe steps in a run, over all rounds and agents, beyond which K
 *     is capped
 */
public record RivalSettings(Spec spec, long horizon, int window, long maxSteps) {

  /** As many steps as take a second or so on a budget. A rival is run many times to tune it. */
  static long affordableSteps(int items) {
    return Math.min(100_000, 10_000_000 / items);
  }
}

package dev.pobga.core.internal.set;

/**
 * Which limits stay full when a plan is moved, so that what one item gives up goes to the others.
 *
 * @param like the plan that shows how full they are
 * @param total whether the total does
 * @param others whether each other shared limit does, if that plan fills it
 */
public record Refill(double[] like, boolean total, boolean others) {
  /** Plans stop a little short of their limits, after an oracle-based projection or to explore. */
  private static final double NEARLY_FULL = 0.97;

  /** Whether a limit other than the total stays full, given what {@code like} uses of it. */
  boolean holds(double used, double limit) {
    return others && limit > 0 && used >= NEARLY_FULL * limit;
  }
}

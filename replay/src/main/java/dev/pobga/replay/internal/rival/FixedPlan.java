package dev.pobga.replay.internal.rival;

/**
 * A rival that never learns.
 *
 * @param block the spec's block
 * @param plan what it always plays
 */
record FixedPlan(int block, double[] plan) implements Rival {
  @Override
  public double[] point(int agent) {
    return plan;
  }

  @Override
  public void observe(int agent, double[] observation) {}

  @Override
  public void endBlock() {}
}

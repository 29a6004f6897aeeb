package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.set.Potentials;
import dev.pobga.core.internal.state.Transfer;

/**
 * The infeasible projection for an assignment or a flow. It takes Newton steps on the nodes'
 * potentials in place of oracle calls, and each step counts as a call.
 */
final class PotentialProjection implements Projection {
  private final Potentials potentials;
  private final int maxCalls;

  PotentialProjection(Potentials potentials, int maxCalls) {
    this.potentials = potentials;
    this.maxCalls = maxCalls;
  }

  @Override
  public int apply(double[] x, double[] y, double[] metric, double epsilon) {
    return potentials.approach(x, y, metric, 3 * epsilon, maxCalls);
  }

  @Override
  public void transfer(Transfer io) {
    if (io.continues(true)) {
      potentials.transfer(io);
    }
  }
}

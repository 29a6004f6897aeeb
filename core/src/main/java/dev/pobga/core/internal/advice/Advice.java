package dev.pobga.core.internal.advice;

import dev.pobga.core.internal.forecast.Forecast;
import dev.pobga.core.internal.state.Transfer;

/**
 * One round's forecast, each adviser's plan and their blend, kept until the round is learnt from.
 */
public final class Advice {
  final Forecast forecast;

  /** Empty while no round is known, when the blend is POBGA's plan or follows the siblings. */
  double[][] plans = {};

  final double[] blend;

  /** An empty one to load into. */
  public Advice(int items) {
    this(new Forecast(items), new double[0][], new double[items]);
  }

  Advice(Forecast forecast, double[][] plans, double[] blend) {
    this.forecast = forecast;
    this.plans = plans;
    this.blend = blend;
  }

  public Forecast forecast() {
    return forecast;
  }

  public double[] blend() {
    return blend;
  }

  public void transfer(Transfer io) {
    forecast.transfer(io);
    plans = io.rowsByItem(plans, blend.length);
    io.byItem(blend);
  }
}

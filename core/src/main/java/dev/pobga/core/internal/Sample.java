package dev.pobga.core.internal;

/** One accepted event, laid out by the learner's present items. Reused from event to event. */
public final class Sample {
  /** The event's numbers; NaN for an item that it says nothing about. */
  public final double[] values;

  /** What each item had when the event was measured. */
  public final double[] spent;

  /** What the whole plan earned, with feedback of totals. */
  public double total;

  /** How many events the learner used before this one. */
  public long round;

  /** How many decisions were published after the one that it answers. */
  public long lag;

  public Sample(int items) {
    values = new double[items];
    spent = new double[items];
  }
}

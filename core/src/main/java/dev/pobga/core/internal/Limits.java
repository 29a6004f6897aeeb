package dev.pobga.core.internal;

/** The stated limits of a learner. docs/spec.md lists them for users. */
public final class Limits {
  /** The most items in one learner. */
  public static final int MAX_ITEMS = 10_000;

  /** The longest name of a learner, item, group or agent, and the longest event id. */
  public static final int MAX_NAME_CHARS = 200;

  /** The largest total, bound, cost or value in a spec. */
  public static final double MAX_AMOUNT = 1e30;

  /** The smallest positive total, cost or scale in a spec. */
  public static final double MIN_AMOUNT = 1e-30;

  private Limits() {}
}

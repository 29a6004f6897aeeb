package dev.pobga.core.internal;

/** The stated limits of a learner. docs/reference/spec.md lists them for users. */
public final class Limits {
  /** The most items in one learner. */
  public static final int MAX_ITEMS = 10_000;

  /** The longest name of a learner, item, group or agent, and the longest event id. */
  public static final int MAX_NAME_CHARS = 200;

  /** The largest total, bound, cost or value in a spec. */
  public static final double MAX_AMOUNT = 1e30;

  /** The smallest positive total, cost or scale in a spec. */
  public static final double MIN_AMOUNT = 1e-30;

  /** The most items with {@code forecast}, so that one round's advice fits in a Kafka record. */
  public static final int MAX_FORECAST_ITEMS = 2000;

  public static final int MAX_LEAD = 100;
  public static final int MAX_SEASONS = 3;
  public static final int MAX_SEASON_ROUNDS = 1000;

  /** How far after the present round an outlook may reach, and so how many rounds may wait. */
  public static final int MAX_ROUNDS_AHEAD = 1000;

  public static final int MAX_FEATURES = 20;
  public static final int MAX_FEATURE_NAME_CHARS = 64;

  /** The most features times items, for the same reason as {@link #MAX_FORECAST_ITEMS}. */
  private static final int MAX_FEATURE_VALUES = 12_000;

  /** The most items times rounds that can still be reported, for a learner that solves curves. */
  public static final int MAX_REPORTED_VALUES = 500_000;

  private Limits() {}

  /**
   * How many rounds curves are fitted to.
   *
   * @param needsMore whether each round says little, as a total or an hour does
   */
  public static int curveRounds(int items, boolean needsMore) {
    return Math.max(40, Math.min(needsMore ? 1000 : 400, 60_000 / items));
  }

  /** The most features of a learner with so many items. */
  public static int maxFeatures(int items) {
    return Math.min(MAX_FEATURES, MAX_FEATURE_VALUES / items);
  }
}

package dev.pobga.core.internal.learner;

/**
 * A learner's running counts.
 *
 * @param used events that it learnt from
 * @param repeated events whose id it had already seen, or whose report it already had
 * @param clipped used events that were clipped as outliers
 * @param oracleCalls calls of the linear oracle in projections
 * @param cutShort projections that the call limit ended
 * @param messages states sent to neighbours
 */
public record LearnerCounts(
    long used, long repeated, long clipped, long oracleCalls, long cutShort, long messages) {
  public static final LearnerCounts NONE = new LearnerCounts(0, 0, 0, 0, 0, 0);

  public LearnerCounts plus(LearnerCounts other) {
    return new LearnerCounts(
        used + other.used,
        repeated + other.repeated,
        clipped + other.clipped,
        oracleCalls + other.oracleCalls,
        cutShort + other.cutShort,
        messages + other.messages);
  }
}

package dev.pobga.core.internal.set;

import dev.pobga.core.FeasibleSet;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A user's own set. */
public final class OwnSet extends OracleSet {
  private final FeasibleSet set;
  private final long hash;

  /**
   * Checks the set's bounds and one answer of its oracle.
   *
   * @param description all that the set was built from
   */
  public OwnSet(FeasibleSet set, int items, String description) {
    super(set.lower().clone(), set.upper().clone(), Vectors.filled(items, 1));
    this.set = set;
    hash = SeededRandom.hash(description);
    if (lower().length != items
        || upper().length != items
        || !IntStream.range(0, items)
            .allMatch(
                i ->
                    lower()[i] >= 0
                        && lower()[i] <= upper()[i]
                        && upper()[i] <= Limits.MAX_AMOUNT)) {
      throw new InvalidInputException(
          "this kind of set must give each item bounds from 0 to 1e30, the lower first.");
    }
    double[] member = new double[items];
    set.maximise(cost(), member);
    if (!set.contains(member, 1e-9)) {
      throw new InvalidInputException("this kind of set does not contain its own oracle's answer.");
    }
  }

  @Override
  public void maximise(double[] direction, double[] out) {
    set.maximise(direction, out);
  }

  @Override
  public boolean contains(double[] point, double tolerance) {
    return set.contains(point, tolerance);
  }

  @Override
  public void project(double[] point, double[] metric, double[] out) {
    throw new InvalidInputException(
        "a set of your own has only an oracle, and no exact projection.");
  }

  /**
   * An oracle knows no bounds, so this tries the nearest member cut to them, then only the moves
   * downward, and then goes as far toward that member as the bounds allow.
   */
  @Override
  public double[] within(double[] target, double[] low, double[] high, Refill refill) {
    double[] from = refill.like();
    double[] member = new double[target.length];
    nearest(target, equalMoney(), member);
    double[] cut = new double[target.length];
    double[] lowered = new double[target.length];
    double part = 1;
    for (int i = 0; i < target.length; i++) {
      cut[i] = Vectors.clamp(member[i], low[i], high[i]);
      lowered[i] = Vectors.clamp(target[i], low[i], from[i]);
      part =
          cut[i] == member[i] ? part : Math.min(part, (cut[i] - from[i]) / (member[i] - from[i]));
    }
    double[] partWay = from.clone();
    Vectors.moveToward(partWay, part, member);
    return keeps(cut) ? cut : keeps(lowered) ? lowered : partWay;
  }

  @Override
  public List<String> touching(double[] plan, double near, @Nullable Units units) {
    return List.of();
  }

  @Override
  public PlanSet limitedTo(RoundLimits limits) {
    throw new InvalidInputException(
        "a set of your own has no total, min or max to replace. Send only features, or apply a"
            + " changed spec.");
  }

  @Override
  public long hash() {
    return hash;
  }
}

package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;

/** Running sums from which curves are fitted. Old blocks are forgotten, so as to follow drift. */
public interface Fit {
  /** The curves as of the last {@link #solve}. They change in place. */
  Curves curves();

  /**
   * Takes in whichever of an event's outcomes belong to a series with rare large ones, which must
   * not be clipped as outliers, and puts NaN in their place. The rest go to {@link #add}.
   *
   * @param wild a size that no history explains
   */
  void takeRare(Sample sample, double wild);

  /** The share of the plan to split evenly while the curves rest on a few large outcomes. */
  default double spread() {
    return 0;
  }

  /** Takes in one event. */
  void add(Sample sample);

  /** Refits the curves to what has been added. */
  void solve();

  /** The best plan on the curves, where an item that nothing is known of keeps an even share. */
  default double[] best(PlanSet set) {
    return curves().best(set, item -> !knows(item));
  }

  /** Whether anything has been reported for the item. */
  boolean knows(int item);

  /** What one event is expected to report beyond the curves. */
  double baseline();

  /** Forgets whatever holds outcomes far above this size, which must have been outliers. */
  void forgetAbove(double size);

  /** After a change of spec, starts afresh on curves whose scales no longer suit the set. */
  void respan();

  void transfer(Transfer io);

  /** Whether {@link #transferRare} has anything to save. */
  boolean hasRare();

  /** Moves what is known of rare large outcomes. */
  void transferRare(Transfer io);

  /** Stands for {@link #transferRare} where nothing was saved. */
  void clearRare();

  /** An empty fit for the spec's kind of feedback. */
  static Fit of(Spec spec) {
    double keep = StrictMath.pow(0.5, 1 / spec.algorithm().curveMemory());
    return spec.feedback().isOneNumber()
        ? new TotalFits(spec.set(), keep)
        : new ItemFits(spec.set(), keep);
  }
}

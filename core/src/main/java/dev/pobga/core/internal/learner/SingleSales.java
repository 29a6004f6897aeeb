package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;

/**
 * Notices a learner that takes each sale for a whole round's demand. Its stock then always looks
 * ample, so it learns nothing useful. Sparse demand is told apart by its empty rounds, and by those
 * in which several items sell.
 */
public final class SingleSales {
  public static final String WARNING =
      "each event names one sale of one item, and with a block of 1 it is taken for a whole round's"
          + " demand; set algorithm.every, as in 'every: day', to sum the sales of each period";

  /**
   * If half of all rounds had just one item that sold, chance would give such a run once in 10^12.
   */
  private static final int RUN = 40;

  private final boolean applies;
  private int run;

  /** The one item of every event in the run, or -1 once it has had several. */
  private int only;

  public SingleSales(Spec spec) {
    applies =
        spec.model() instanceof Demand
            && spec.feedback().usesModel()
            && spec.algorithm().block() == 1
            && spec.algorithm().every() == null;
  }

  boolean applies() {
    return applies;
  }

  /** Notes a round's values, and says whether it is the one that brings the warning. */
  public boolean add(double[] values) {
    return applies && add(Items.EVERY_POSITION, values, values.length) && isSeen();
  }

  /**
   * The same for the first few values, which are these items'. It says whether anything changed.
   */
  boolean add(int[] items, double[] values, int count) {
    int sold = 0;
    int item = 0;
    for (int k = 0; k < count && sold < 2; k++) {
      if (values[k] > 0) {
        sold++;
        item = items[k];
      }
    }
    int runBefore = run;
    int onlyBefore = only;
    only = sold != 1 ? 0 : run == 0 || only == item ? item : -1;
    run = sold == 1 ? Math.min(RUN, run + 1) : 0;
    return run != runBefore || only != onlyBefore;
  }

  boolean isSeen() {
    return applies && run == RUN && only < 0;
  }

  void transfer(Transfer io) {
    run = io.count(run);
    only = io.count(only);
  }
}

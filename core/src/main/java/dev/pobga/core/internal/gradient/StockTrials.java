package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the items that get one unit on trial. Sales show nothing of an item that has no stock,
 * and with whole units no trace of the plan can be sent to it, so it could stay unstocked for
 * months after its demand began.
 */
final class StockTrials {
  /** An item is due a trial after this many blocks without stock, so once a week. */
  private static final int WAIT = 6;

  /** One that has never had any is due after this many. */
  private static final int FIRST_WAIT = 2;

  /**
   * Items that have failed before share this much of the plan, or one unit a week if that is more,
   * but never over {@link #MAX_SHARE}. With many of them each waits longer.
   */
  private static final double SHARE = 0.01;

  private static final double MAX_SHARE = 0.05;

  /** A trial is repeated while it sells out, up to this many times, so that the plan can follow. */
  private static final int MAX_RUN = 8;

  /** After a run this long, the item's earlier failures no longer count. */
  private static final int PROOF = 3;

  // Positions in an item's row, which is all zeros for one that has had stock in every block.
  private static final int UNSTOCKED = 0;
  private static final int BLOCKS_WITHOUT = 1;
  private static final int WAS_TRIED = 2;
  private static final int CHOSEN = 3;
  private static final int AWAITED = 4;
  private static final int RUN = 5;
  private static final int WIDTH = 6;

  private final Units units;
  private final UnitSales sales;
  private final double[] rows;

  /** The units that have been set aside for items that failed before. */
  private double allowance;

  StockTrials(Units units, UnitSales sales, int items) {
    this.units = units;
    this.sales = sales;
    rows = new double[WIDTH * items];
  }

  boolean isInUse() {
    return Vectors.maxAbs(rows) > 0 || allowance > 0;
  }

  /** Notes an item's stock, and its sales or NaN. A till reports nothing for what did not sell. */
  void add(int item, double sold, double stock) {
    int at = item * WIDTH;
    if (stock == 0 && !(sold > 0) && units.covers(item)) {
      rows[at + UNSTOCKED] = 1;
    } else if (stock > 0) {
      rows[at + UNSTOCKED] = 0;
      rows[at + BLOCKS_WITHOUT] = 0;
      if (rows[at + AWAITED] > 0) {
        rows[at + AWAITED] = 0;
        rows[at + WAS_TRIED] = 1;
        boolean soldOut = sold >= stock * (1 - Units.ROUNDING);
        rows[at + RUN] = soldOut ? (rows[at + RUN] + 1) % MAX_RUN : 0;
        if (rows[at + RUN] == PROOF) {
          sales.forget(item);
        }
      }
    }
  }

  /**
   * Ends a block, and chooses the next one's trials.
   *
   * @param couldPay whether a unit of an item would be worth its place if it were sure to sell
   */
  void close(double[] x, IntPredicate couldPay) {
    double placed = 0;
    List<Integer> first = new ArrayList<>();
    List<Integer> failed = new ArrayList<>();
    List<Integer> selling = new ArrayList<>();
    for (int i = 0, at = 0; i < x.length; i++, at += WIDTH) {
      placed += units.covers(i) ? x[i] / units.size(i) : 0;
      rows[at + BLOCKS_WITHOUT] += rows[at + UNSTOCKED];
      rows[at + UNSTOCKED] = 0;
      rows[at + CHOSEN] = 0;
      boolean isNew = rows[at + WAS_TRIED] == 0 && !sales.knows(i);
      if (rows[at + RUN] > 0 && rows[at + AWAITED] == 0) {
        selling.add(i);
      } else if (rows[at + BLOCKS_WITHOUT] >= (isNew ? FIRST_WAIT : WAIT) && couldPay.test(i)) {
        (isNew ? first : failed).add(i);
      }
    }
    Comparator<Integer> longestWait =
        Comparator.comparingDouble(i -> -rows[i * WIDTH + BLOCKS_WITHOUT]);
    first.sort(longestWait);
    failed.sort(longestWait);
    double rate = Math.min(MAX_SHARE * placed, Math.max(SHARE * placed, 1.0 / WAIT));
    // The allowance grows while an item waits, so that it is there when the wait ends.
    boolean anyWaits =
        IntStream.range(0, x.length).anyMatch(i -> rows[i * WIDTH + BLOCKS_WITHOUT] > 0);
    allowance = anyWaits ? Math.min(allowance + rate, 1 + rate) : 0;
    int retried = (int) Math.min(failed.size(), allowance + Units.ROUNDING);
    allowance = Math.max(0, allowance - retried);
    Stream.of(first, selling, failed.subList(0, retried))
        .flatMap(List::stream)
        .limit(Math.max(1, Math.round(placed / 2)))
        .forEach(this::choose);
  }

  private void choose(int item) {
    rows[item * WIDTH + CHOSEN] = 1;
    rows[item * WIDTH + AWAITED] = 1;
    rows[item * WIDTH + BLOCKS_WITHOUT] = 0;
  }

  /** The items to try in the open block. */
  int[] chosen() {
    return IntStream.range(0, rows.length / WIDTH)
        .filter(i -> rows[i * WIDTH + CHOSEN] > 0)
        .toArray();
  }

  /** This must end its section, as it stores nothing while every item has had stock. */
  void transfer(Transfer io) {
    if (io.continues(isInUse())) {
      io.byItem(rows);
      allowance = io.number(allowance);
    } else {
      Arrays.fill(rows, 0);
      allowance = 0;
    }
  }
}

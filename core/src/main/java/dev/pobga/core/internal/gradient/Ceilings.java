package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the items that cannot spend more, however much they are given. A curve is fitted on what
 * was spent, so its slope alone would go on drawing money to such an item.
 *
 * <p>An item has a ceiling when it falls short of its budget and its spend does not move when the
 * budget does. One that always spends the same share of its budget moves with it, and has none. A
 * ceiling is believed only while other items are seen to follow their budgets, since in a replay of
 * a log, or in shadow mode, no spend has anything to do with the plan.
 */
final class Ceilings {
  /** A spend below this share of its budget falls short. */
  private static final double SHORT = 0.9;

  /**
   * Items that spend at least this share of their budgets show together that plans are followed.
   */
  private static final double MOST = 0.7;

  /** A budget that moves by less than this share shows nothing. */
  private static final double LEAST_MOVE = 0.02;

  /** The test looks back over about fifty moves, and needs five. */
  private static final double KEEP = 0.98;

  private static final double LEAST_MOVES = 4.5;

  /** The standard errors by which spend must be seen to follow its budget, or not to. */
  private static final double PROOF = 3;

  /** A budget may pass the ceiling by up to this share, so that a lifted ceiling is noticed. */
  private static final double HEADROOM = 0.2;

  /** How far one block moves a running mean. */
  private static final double RATE = 0.1;

  /** How far one block raises a ceiling, and how far it lowers one. */
  private static final double RISE = 0.4;

  private static final double FALL = 0.05;

  // Positions in an item's row, which starts as all zeros. First come the open block's sums.
  private static final int REPORTS = 0;
  private static final int PLANNED = 1;
  private static final int SPENT = 2;

  // A move is a block's budget or spend, relative to its running mean.
  private static final int MEAN_PLANNED = 3;
  private static final int MEAN_SPENT = 4;
  private static final int MOVES = 5;
  private static final int PLAN_SQUARES = 6;
  private static final int PRODUCTS = 7;
  private static final int SPEND_SQUARES = 8;
  private static final int CEILING = 9;

  private static final int HAS_CEILING = 10;

  private static final int WIDTH = 11;

  /** The share of its budget's moves that a spend makes, with the standard error of that. */
  private record Response(double share, double error) {
    boolean follows() {
      return share > 0.5 && share > PROOF * error;
    }

    boolean stays() {
      // Spend that moves against its budget is chance, and is no better proof than spend that
      // stays.
      return share < 0.5 && 1 - Math.max(0, share) > PROOF * error;
    }
  }

  private final int items;

  /** Empty until some item has fallen short. */
  private double[] rows = {};

  Ceilings(int items) {
    this.items = items;
  }

  boolean isInUse() {
    return rows.length > 0;
  }

  void add(Sample sample) {
    double[] planned = sample.planned;
    if (planned == null) {
      return;
    }
    double[] spent = sample.spent;
    if (!isInUse() && IntStream.range(0, items).anyMatch(i -> spent[i] < SHORT * planned[i])) {
      rows = new double[WIDTH * items];
    }
    for (int i = 0; isInUse() && i < items; i++) {
      // The plan stands in for the spend of an item that the event says nothing about.
      boolean isReported =
          spent[i] != planned[i]
              || !Double.isNaN(sample.total)
              || !Double.isNaN(sample.values()[i]);
      if (isReported && planned[i] > 0 && spent[i] >= 0) {
        rows[i * WIDTH + REPORTS]++;
        rows[i * WIDTH + PLANNED] += planned[i];
        rows[i * WIDTH + SPENT] += spent[i];
      }
    }
  }

  /** Ends a block, whose events had one plan and so count as one move. */
  void close() {
    boolean plansAreFollowed = arePlansFollowed();
    for (int at = 0; at < rows.length; at += WIDTH) {
      double reports = rows[at + REPORTS];
      if (reports > 0) {
        double planned = rows[at + PLANNED] / reports;
        double spent = rows[at + SPENT] / reports;
        addMove(at, planned, spent);
        review(at, planned, spent, plansAreFollowed);
        Arrays.fill(rows, at, at + SPENT + 1, 0);
      }
    }
  }

  private void addMove(int at, double planned, double spent) {
    boolean isFirst = rows[at + MEAN_PLANNED] == 0;
    double planMove = move(rows[at + MEAN_PLANNED], planned);
    double spendMove = move(rows[at + MEAN_SPENT], spent);
    if (!isFirst && Math.abs(planMove) >= LEAST_MOVE) {
      rows[at + MOVES] = KEEP * rows[at + MOVES] + 1;
      rows[at + PLAN_SQUARES] = KEEP * rows[at + PLAN_SQUARES] + planMove * planMove;
      rows[at + PRODUCTS] = KEEP * rows[at + PRODUCTS] + planMove * spendMove;
      rows[at + SPEND_SQUARES] = KEEP * rows[at + SPEND_SQUARES] + spendMove * spendMove;
    }
    double rate = isFirst ? 1 : RATE;
    rows[at + MEAN_PLANNED] += rate * (planned - rows[at + MEAN_PLANNED]);
    rows[at + MEAN_SPENT] += rate * (spent - rows[at + MEAN_SPENT]);
  }

  private static double move(double from, double to) {
    return from == to ? 0 : 2 * (to - from) / (to + from);
  }

  private Response response(int at) {
    if (rows[at + MOVES] < LEAST_MOVES) {
      return new Response(0, Double.POSITIVE_INFINITY);
    }
    double share = rows[at + PRODUCTS] / rows[at + PLAN_SQUARES];
    double unexplained = Math.max(0, rows[at + SPEND_SQUARES] - share * rows[at + PRODUCTS]);
    return new Response(
        share, Math.sqrt(1e-3 + unexplained / (rows[at + MOVES] - 1) / rows[at + PLAN_SQUARES]));
  }

  /** Pools the items that spend most of their budgets, or that plainly follow them. */
  private boolean arePlansFollowed() {
    double weights = 0;
    double shares = 0;
    for (int at = 0; at < rows.length; at += WIDTH) {
      Response response = response(at);
      boolean spendsMost = rows[at + MEAN_SPENT] >= MOST * rows[at + MEAN_PLANNED];
      // An item that stays below its budget may be the one with the ceiling.
      boolean isSuspect = response.stays() && rows[at + MEAN_SPENT] < rows[at + MEAN_PLANNED];
      if ((spendsMost && !isSuspect) || response.follows()) {
        double weight = 1 / (response.error() * response.error());
        weights += weight;
        shares += weight * response.share();
      }
    }
    return weights > 0 && new Response(shares / weights, 1 / Math.sqrt(weights)).follows();
  }

  private void review(int at, double planned, double spent, boolean plansAreFollowed) {
    double ceiling = rows[at + CEILING];
    if (rows[at + HAS_CEILING] > 0) {
      rows[at + CEILING] += (spent > ceiling ? RISE : FALL) * (spent - ceiling);
      rows[at + HAS_CEILING] = response(at).follows() ? 0 : 1;
    } else if (spent < SHORT * planned && plansAreFollowed && response(at).stays()) {
      rows[at + HAS_CEILING] = 1;
      rows[at + CEILING] = spent;
    }
  }

  /** The most of a budget that the item is known to be able to spend. */
  double spendable(int item, double budget) {
    return hasCeiling(item) ? Math.min(budget, rows[item * WIDTH + CEILING]) : budget;
  }

  /**
   * What to multiply the item's slope by: 1 until the budget reaches the ceiling, 0 at the end of
   * the headroom, and down to -1 beyond it, which takes money back even if no other item wants it.
   */
  double factor(int item, double budget) {
    int at = item * WIDTH;
    if (!hasCeiling(item)) {
      return 1;
    }
    double ceiling = rows[at + CEILING];
    return budget <= ceiling ? 1 : Math.max(-1, 1 - (budget / ceiling - 1) / HEADROOM);
  }

  private boolean hasCeiling(int item) {
    return isInUse() && rows[item * WIDTH + HAS_CEILING] > 0;
  }

  void transfer(Transfer io) {
    if (!io.flag(isInUse())) {
      clear();
      return;
    }
    rows = isInUse() ? rows : new double[WIDTH * items];
    io.byItem(rows);
  }

  void clear() {
    rows = new double[0];
  }
}

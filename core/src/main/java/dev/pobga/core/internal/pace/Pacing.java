package dev.pobga.core.internal.pace;

import dev.pobga.core.internal.state.Transfer;

/**
 * How a decision stands against {@code pace.total}. All amounts are money that is spent.
 *
 * @param from the start of the week, month or quarter that the decision's round is in
 * @param until the start of the next one
 * @param total its budget
 * @param spent what its earlier rounds have spent, or are expected to where they are not reported
 * @param left the total less that, which is negative if it has been passed
 * @param allowance this round's part of what is left
 * @param unused how much of the total is expected to be left at the end
 * @param willBeUsed whether that is at most 1% of the total
 */
public record Pacing(
    long from,
    long until,
    double total,
    double spent,
    double left,
    double allowance,
    double unused,
    boolean willBeUsed) {
  /** One to load into. */
  public static final Pacing BLANK = new Pacing(0, 0, 0, 0, 0, 0, 0, false);

  /** Saves this, or returns the one that is loaded. */
  public Pacing transfer(Transfer io) {
    return new Pacing(
        io.whole(from),
        io.whole(until),
        io.number(total),
        io.number(spent),
        io.number(left),
        io.number(allowance),
        io.number(unused),
        io.flag(willBeUsed));
  }
}

package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.time.Instant;

/**
 * Feedback under {@code algorithm.every}: the sums of the last few calendar periods.
 *
 * <p>A report may come for a period that has closed. It is added to that period's sums, and at the
 * next close the learner reads its recent periods again from {@code settled}, what it knew before
 * them. So a late hour is never taken for a whole day, and a back-fill publishes nothing itself.
 */
final class CalendarBlocks {
  private final Spec spec;
  private final Calendar calendar;
  private final Pages pages;
  private final PastItems layouts;
  private final OpenBlock standing;

  private final GradientEstimator settled;
  private final Sample sample;

  /** The open period, or the least long until the first decision. */
  private long open = Long.MIN_VALUE;

  /** The earliest period that is kept. Earlier ones are in {@code settled}. */
  private long first;

  /** The block at which this calendar began. Periods stored before it belong to another. */
  private long generation;

  /** Whether a closed period has had a report since the last close. */
  private boolean amended;

  CalendarBlocks(
      Spec spec,
      Calendar calendar,
      Pages pages,
      PastItems layouts,
      OpenBlock standing,
      GradientEstimator settled) {
    this.spec = spec;
    this.calendar = calendar;
    this.pages = pages;
    this.layouts = layouts;
    this.standing = standing;
    this.settled = settled;
    sample = new Sample(spec.items().size());
  }

  /** Opens the present period, unless one is open. What is known so far counts as settled. */
  void begin(GradientEstimator known, long now) {
    if (open == Long.MIN_VALUE) {
      open = calendar.periodOf(now);
      first = calendar.plus(open, -spec.algorithm().lateBlocks());
      copy(known, settled);

      generation = standing.block;
    }
  }

  private static void copy(GradientEstimator from, GradientEstimator to) {
    to.transfer(Transfer.loader(Transfer.save(from::transfer)));
  }

  GradientEstimator settled() {
    return settled;
  }

  long closesAt() {
    return calendar.plus(open, 1) + calendar.graceMs();
  }

  /**
   * Adds an event to the period that holds the time.
   *
   * @throws InvalidInputException if that is too far from the present, or has no plan to pair with
   */
  void add(Sample event, long time, long now) {
    long latest = calendar.plus(calendar.periodOf(Math.max(now, open)), 2);
    if (time < first || time >= latest) {
      throw new InvalidInputException(
          time < first
              ? "the event is too old: it is from before %s, the earliest period that is kept. Raise algorithm.late_blocks, or use 'apply --history'."
                  .formatted(Instant.ofEpochMilli(first))
              : "the event's time, %s, is in the future. Give milliseconds since 1970."
                  .formatted(Instant.ofEpochMilli(time)));
    }
    Period period = read(calendar.periodOf(time));
    period.add(event);
    if (period.start < open) {
      period.copyTo(sample);
      EventResolver.checkPaired(spec, sample);
      amended = true;
    }
    write(period);
  }

  /**
   * Closes the open period, and any that have passed since.
   *
   * @param slopes brought up to date with every period
   * @param step called for each period whose gradient is new
   * @return what the open period says was earned, or NaN
   */
  double close(
      GradientEstimator slopes, double[] x, BlockGradient signal, Runnable step, long now) {
    long closing = open;
    open = calendar.periodOf(now);
    if (amended) {
      copy(settled, slopes);
    }
    double earned = Double.NaN;
    for (long start = amended ? first : closing; start < open; start = calendar.plus(start, 1)) {
      Period period = read(start);
      if (start >= closing) {
        period.plan = standing.plan();
      }
      if (period.events > 0) {
        double itsEarnings = teach(period, slopes, x, signal);
        earned = start == closing ? itsEarnings : earned;
        if (!period.taught) {
          period.taught = true;
          step.run();
        }
      }
      write(period);
    }
    amended = false;
    for (long keptFrom = calendar.plus(open, -spec.algorithm().lateBlocks());
        first < keptFrom;
        first = calendar.plus(first, 1)) {
      Period leaving = read(first);
      if (leaving.events > 0) {
        teach(leaving, settled, x, signal);
      }
      pages.remove(Pages.Kind.PERIOD, first);
    }
    return earned;
  }

  private double teach(Period period, GradientEstimator slopes, double[] x, BlockGradient signal) {
    period.copyTo(sample);
    for (int i = 0; !spec.needsPairing() && i < x.length; i++) {
      // An observation from before the learner's first plan is scored on its present one.
      sample.spent[i] = Double.isNaN(sample.spent[i]) ? standing.plan()[i] : sample.spent[i];
    }
    double earned = slopes.observe(sample, x);
    slopes.close(x, signal);
    return earned;
  }

  private Period read(long start) {
    Items items = spec.items();
    Period period = new Period(start, standing.block, items.size());
    byte[] bytes = pages.read(Pages.Kind.PERIOD, start);
    if (bytes == null) {
      return period;
    }
    period.transfer(Transfer.loader(bytes));
    Items before = period.block < generation ? null : layouts.ofBlock(period.block);
    if (before == null) {
      return new Period(start, standing.block, items.size());
    }
    period.follow(before, items, standing.block);
    return period;
  }

  private void write(Period period) {
    pages.write(Pages.Kind.PERIOD, period.start, Transfer.save(period::transfer));
  }

  void transfer(Transfer io) {
    open = io.whole(open);
    first = io.whole(first);
    generation = io.whole(generation);
    amended = io.flag(amended);
    settled.transfer(io);
  }
}

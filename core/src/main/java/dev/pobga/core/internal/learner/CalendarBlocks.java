package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gain.ObservedScore;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Blocks under {@code algorithm.every}: each is a calendar period, whose events are summed.
 *
 * <p>A report may come for a period that has closed. It is added to that period's sums, and at the
 * next close the estimator reads its recent periods again from {@code settled}, what it knew before
 * them. So a late hour is never taken for a whole day, and a back-fill publishes nothing itself.
 * Under {@code reports} they are read again at once.
 */
final class CalendarBlocks implements BlockPolicy {
  private static final int DELIVERY_PERIODS = 14;

  private final Spec spec;
  private final LearnerState state;
  private final Calendar calendar;
  private final Pages pages;
  private final PastItems pastItems;
  private final OpenBlock open;
  private final GradientEstimator estimator;
  private final GradientEstimator settled;
  private final Planner planner;
  private final Sample sum;

  private final OpenPeriod current;
  private final ItemPages details;
  private final EarlierPlans earlierPlans;

  /** The earliest period that is kept. Earlier ones are in {@code settled}. */
  private long first;

  /** The block at which this calendar began. Periods stored before it belong to another. */
  private long firstBlock;

  /** Whether a closed period has had a report since the last close. */
  private boolean amended;

  CalendarBlocks(LearnerState state, Calendar calendar, Pages pages) {
    spec = state.spec;
    this.state = state;
    this.calendar = calendar;
    this.pages = pages;
    pastItems = state.pastItems;
    current = new OpenPeriod(spec);
    details = new ItemPages(pages, Pages.Kind.PERIOD_DETAILS, spec.items());
    earlierPlans = state.earlierPlans;
    open = state.open;
    planner = state.planner;
    estimator = state.estimator;
    settled = GradientEstimator.of(spec, state.key);
    sum = new Sample(spec.items().size());
  }

  /** Opens the present period, unless one is open. What is known so far counts as settled. */
  @Override
  public void opened(long now) {
    if (!current.hasBegun()) {
      current.start = calendar.periodOf(now);
      first = calendar.plus(current.start, -spec.algorithm().lateBlocks());
      copy(estimator, settled);
      firstBlock = open.block;
    }
  }

  private static void copy(GradientEstimator from, GradientEstimator to) {
    to.transfer(Transfer.loader(Transfer.save(from::transfer)));
  }

  @Override
  public long round() {
    return current.round();
  }

  @Override
  public Taken add(Sample sample, long now) {
    Period period = read(current.periodOf(sample, first, now));
    Figures.Change change = period.figures.take(sample, spec.replacesReports());
    if (change == Figures.Change.CHANGED) {
      period.events++;
      if (period.start < current.start) {
        period.copyTo(sum);
        EventResolver.checkPaired(spec, sum, sum.spent);
        amended = true;
      }
    }
    if (change != Figures.Change.REPEAT) {
      write(period);
    }
    return current.taken(change, period.start, sample, now);
  }

  @Override
  public int eventsLeft() {
    return Integer.MAX_VALUE;
  }

  @Override
  public long deadline() {
    return current.deadline();
  }

  @Override
  public Reason deadlineReason() {
    return Reason.PERIOD;
  }

  /** Closes the open period and any that have passed since. Each period gives one step, ever. */
  @Override
  public void close(Consumer<BlockGradient> step, long now) {
    if (!current.hasBegun()) {
      // Every decision opens a period, so this one was lost from the stored state.
      throw new DamagedState(null);
    }
    long closing = current.start;
    current.start = calendar.periodOf(now);
    learnFrom(closing, step);
    settleOldPeriods();
  }

  @Override
  public void correct(Consumer<BlockGradient> step) {
    learnFrom(current.start, step);
  }

  /** Reads the closed periods from {@code closing} on, and the earlier ones if any has changed. */
  private void learnFrom(long closing, Consumer<BlockGradient> step) {
    if (amended) {
      copy(settled, estimator);
    }
    open.earned = Double.NaN;
    long keptFrom = round() - spec.algorithm().lateBlocks();
    for (long start = amended ? first : closing;
        start < current.start;
        start = calendar.plus(start, 1)) {
      Period period = read(start);
      if (start >= closing) {
        long round = calendar.index(start);
        period.plan = earlierPlans.inForce(round, planner.planOf(round));
        Scoring.closed(state, round);
        if (state.observed != null && (period.events > 0 || round >= keptFrom)) {
          state.observed.close(
              round,
              planner.specOf(round),
              open.published.proposed(),
              state.standing != Standing.CATCHING_UP);
        }
      }
      score(period);
      double[] point = pointFor(period);
      if (point != null) {
        double earned = estimator.observe(sum, point);
        BlockGradient gradient = estimator.close(point);
        open.earned = start == closing ? earned : open.earned;
        if (!period.stepped) {
          period.stepped = true;
          step.accept(gradient);
        }
      }
      write(period);
    }
    amended = false;
  }

  private void score(Period period) {
    long round = calendar.index(period.start);
    if (period.events > 0) {
      Scoring.reported(state, round, period.figures, period.plan);
    }
    ObservedScore observed = state.observed;
    if (period.events > 0 && observed != null) {
      copyToSum(period);
      if (!Arrays.stream(sum.values()).allMatch(Double::isNaN)) {
        observed.report(round, period.events, period.plan, sum, planner.specOf(round));
      }
    }
  }

  private void settleOldPeriods() {
    long keptFrom = calendar.plus(current.start, -spec.algorithm().lateBlocks());
    for (; first < keptFrom; first = calendar.plus(first, 1)) {
      double[] point = pointFor(read(first));
      if (point != null) {
        settled.observe(sum, point);
        settled.close(point);
      }
      pages.remove(Pages.Kind.PERIOD, first);
      if (pages.read(Pages.Kind.PERIOD_DETAILS, first) != null) {
        details.remove(first);
      }
    }
    if (state.observed != null) {
      state.observed.settleBefore(calendar.index(first));
    }
  }

  /**
   * Puts the period in {@link #sum}, and returns where to take its gradient; null if it has none.
   */
  private double @Nullable [] pointFor(Period period) {
    if (period.events == 0) {
      return null;
    }
    copyToSum(period);
    if (Double.isNaN(sum.total) && spec.feedback().isOneNumber()) {
      return null;
    }
    for (int i = 0; !spec.needsPairing() && i < sum.spent.length; i++) {
      // An observation from before the learner's first plan is scored on its present one.
      sum.spent[i] = Double.isNaN(sum.spent[i]) ? open.plan()[i] : sum.spent[i];
    }
    return planner.observe(calendar.index(period.start), sum, period.events, !period.stepped);
  }

  private void copyToSum(Period period) {
    period.copyTo(sum);
    double[] values = sum.values();
    if (spec.replacesReports()
        && !spec.needsPairing()
        && !Arrays.stream(values).allMatch(Double::isNaN)) {
      // An item that no report has named had 0, as it has where reports are added.
      Arrays.setAll(values, i -> Double.isNaN(values[i]) ? 0 : values[i]);
    }
  }

  @Override
  public double spentIn(long round) {
    Period period = read(calendar.startOf(round));
    boolean countsPlan = requireNonNull(spec.pace()).countsPlans() && !Double.isNaN(period.plan[0]);
    double[] used = new double[period.plan.length];
    Arrays.setAll(used, i -> countsPlan ? period.plan[i] : period.figures.used(i, period.plan));
    return Arrays.stream(used).allMatch(Double::isNaN)
        ? Double.NaN
        : Vectors.dot(
            spec.set().cost(),
            Arrays.stream(used).map(amount -> amount > 0 ? amount : 0).toArray());
  }

  @Override
  public double delivery() {
    double spent = 0;
    double budget = 0;
    for (int back = 1; back <= DELIVERY_PERIODS; back++) {
      Period period = read(calendar.plus(current.start, -back));
      for (int i = 0; i < period.plan.length; i++) {
        if (period.figures.budget(i, period.plan) > 0 && !Double.isNaN(period.figures.spent[i])) {
          spent += spec.set().cost()[i] * period.figures.spent[i];
          budget += spec.set().cost()[i] * period.figures.budget(i, period.plan);
        }
      }
    }
    return budget > 0 && !requireNonNull(spec.pace()).countsPlans()
        ? Vectors.clamp(spent / budget, 0.5, 2)
        : 1;
  }

  @Override
  public void copyPlan(long round, BlockPolicy later) {
    Period period = read(calendar.startOf(round));
    double[] plan = ((CalendarBlocks) later).read(period.start).plan;
    if (!Double.isNaN(plan[0])) {
      period.plan = plan;
      write(period);
    }
  }

  @Override
  public KeptRound kept(long round) {
    Period period = read(calendar.startOf(round));
    return KeptRound.of(period.plan, period.figures);
  }

  /** Hands the periods that are kept to a learner that will solve curves from now on. */
  void copyTo(RecentReports reports, long now) {
    for (long start = first; start <= current.start; start = calendar.plus(start, 1)) {
      Period period = read(start);
      long round = calendar.index(start);
      if (period.events > 0) {
        period.copyTo(sum);
        sum.spent = period.figures.spent;
        sum.planned = period.figures.planned;
        sum.reported = now;
        reports.take(round, sum);
        reports.addFeatures(round, planner.outlooks.of(round).features());
      }
      reports.setPlan(round, period.plan);
    }
  }

  private Period read(long start) {
    Items items = spec.items();
    Period period = new Period(start, open.block, items.size());
    byte[] bytes = pages.read(Pages.Kind.PERIOD, start);
    if (bytes == null) {
      return period;
    }
    period.transfer(Transfer.loader(bytes));
    Items before = period.block < firstBlock ? null : pastItems.ofBlock(period.block);
    if (before == null) {
      return new Period(start, open.block, items.size());
    }
    period.follow(before, items, open.block);
    details.read(start, period::transferDetails);
    return period;
  }

  private void write(Period period) {
    pages.write(Pages.Kind.PERIOD, period.start, Transfer.save(period::transfer));
    if (spec.replacesReports() || period.hasBudgets()) {
      details.write(period.start, period::transferDetails);
    }
  }

  @Override
  public void revised(IntPredicate stays) {
    settled.revised(stays);
  }

  @Override
  public void transfer(Transfer outer) {
    outer.section(
        calendar.name() + spec.feedback().key(),
        io -> {
          current.start = io.whole(current.start);
          first = io.whole(first);
          current.checkNear(first);
          current.checkNear(open.time);
          firstBlock = io.whole(firstBlock);
          amended = io.flag(amended);
          settled.transfer(io);
        });
  }
}

package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gain.OutcomeScore;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of a learner that solves curves: calendar periods, or else single events. Each goes
 * into the recent reports, and none gives a gradient.
 */
final class CurveBlocks implements BlockPolicy {
  private final Spec spec;
  private final LearnerState state;
  private final RecentReports reports;

  /** Null without a calendar. */
  private final @Nullable OpenPeriod current;

  CurveBlocks(LearnerState state, RecentReports reports) {
    spec = state.spec;
    this.state = state;
    this.reports = reports;
    current = spec.algorithm().every() == null ? null : new OpenPeriod(spec);
  }

  private Calendar calendar() {
    return requireNonNull(spec.algorithm().every());
  }

  @Override
  public void opened(long now) {
    if (current != null && !current.hasBegun()) {
      current.start = calendar().periodOf(now);
    }
  }

  @Override
  public long round() {
    return current == null ? state.used + 1 : current.round();
  }

  @Override
  public Taken add(Sample sample, long now) {
    if (current == null) {
      take(round(), sample);
      reports.setPlan(round(), sample.planned == null ? sample.spent : sample.planned);
      OutcomeScore outcomes = state.planner.outcomes;
      ReportedRound taken = requireNonNull(reports.get(round()));
      if (outcomes != null) {
        Scoring.earned(state, sample, outcomes.net(taken.figures, taken.plan));
      }
      state.open.pending++;
      return Taken.USED;
    }
    long period =
        current.periodOf(
            sample, calendar().plus(current.start, -spec.algorithm().lateBlocks()), now);
    long round = calendar().index(period);
    if (period < current.start) {
      checkPaired(round, sample);
    }
    Figures.Change change = take(round, sample);
    if (period < current.start) {
      score(round);
    }
    return current.taken(change, period, sample, now);
  }

  private void score(long round) {
    ReportedRound reported = reports.get(round);
    if (reported != null) {
      Scoring.reported(state, round, reported.figures, reported.plan);
    }
  }

  private Figures.Change take(long round, Sample sample) {
    boolean isFirst = reports.get(round) == null;
    Figures.Change change = reports.take(round, sample);
    if (isFirst) {
      addFeatures(round);
    }
    return change;
  }

  private void addFeatures(long round) {
    reports.addFeatures(round, state.planner.outlooks.of(round).features());
  }

  private void checkPaired(long round, Sample sample) {
    ReportedRound known = reports.get(round);
    double[] used = sample.spent.clone();
    for (int i = 0; i < used.length; i++) {
      used[i] = Double.isNaN(used[i]) && sample.planned != null ? sample.planned[i] : used[i];
      used[i] =
          Double.isNaN(used[i]) && known != null ? known.figures.used(i, known.plan) : used[i];
    }
    EventResolver.checkPaired(spec, sample, used);
  }

  @Override
  public void copyPlan(long round, BlockPolicy later) {
    ReportedRound played = ((CurveBlocks) later).reports.get(round);
    if (played != null) {
      reports.setPlan(round, played.plan);
    }
  }

  @Override
  public KeptRound kept(long round) {
    ReportedRound kept = reports.get(round);
    return kept == null ? KeptRound.NOTHING : KeptRound.of(kept.plan, kept.figures);
  }

  @Override
  public int eventsLeft() {
    return current == null ? 1 - state.open.pending : Integer.MAX_VALUE;
  }

  @Override
  public long deadline() {
    return current == null ? Learner.NEVER : current.deadline();
  }

  @Override
  public Reason deadlineReason() {
    return Reason.PERIOD;
  }

  @Override
  public void close(Consumer<BlockGradient> step, long now) {
    long closing = current == null ? state.used : current.round();
    state.open.pending = 0;
    if (current != null) {
      current.start = calendar().periodOf(now);
      for (long round = Math.max(closing, round() - spec.algorithm().lateBlocks());
          round < round();
          round++) {
        if (state.planner.makesPlans()) {
          reports.setPlan(round, state.earlierPlans.inForce(round, state.planner.planOf(round)));
        }
        addFeatures(round);
        Scoring.closed(state, round);
        score(round);
      }
    }
    ReportedRound closed = reports.get(closing);
    // An outcome that is still to grow does not say what its round earned.
    if (closed != null && reports.ages().mature() == 0) {
      Arrays.stream(closed.outcomes()).forEach(state.open::earn);
      double[] charge = spec.charge();
      for (int i = 0; !Double.isNaN(state.open.earned) && i < closed.plan.length; i++) {
        state.open.earn(-charge[i] * closed.figures.used(i, closed.plan));
      }
    }
    // Without plans to make, looking for old rounds at each close would be most of the work.
    if (state.planner.makesPlans() || Math.floorMod(closing, 32) == 0) {
      reports.forgetBefore(state.planner.outlooks.oldestKept(round()), round());
    }
  }

  @Override
  public void transfer(Transfer io) {
    io.optional(
        current == null ? null : "curves " + calendar().name(),
        same -> {
          OpenPeriod period = requireNonNull(current);
          period.start = same.whole(period.start);
          period.checkNear(state.open.time);
        });
  }
}

package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.CurveSolver;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.pace.Pacer;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * One round's part of {@code pace} where curves say how busy each round is, and what a budget
 * spends.
 */
final class CurvePace {
  /** For how many rounds the report of an item that others' reports leave out is waited for. */
  private static final int AWAITED_ROUNDS = 3;

  private final Spec spec;
  private final RecentReports reports;
  private final Outlooks outlooks;
  private final PlannedRounds rounds;
  private final @Nullable CurveModel known;
  private final long planning;
  private final Pacer pacer;

  CurvePace(
      Spec spec,
      long round,
      long current,
      RecentReports reports,
      Outlooks outlooks,
      PlannedRounds rounds,
      @Nullable CurveModel known) {
    this.spec = spec;
    this.reports = reports;
    this.outlooks = outlooks;
    this.rounds = rounds;
    this.known = known;
    planning = round;
    pacer = new Pacer(spec, round, current, past -> spentIn(past, current));
  }

  boolean isLastRound() {
    return pacer.isLastRound();
  }

  /**
   * Finds the round's allowance, from what it would spend with none and what the later rounds
   * would.
   */
  double allowance(CurveSolver.Solution unpaced, double spend, PlanSet set, PlannedRound planned) {
    double spendOfTotal = spend > 0 ? spend / set.used(unpaced.plan()) : 1;
    // An estimate item by item misses the groups and the least budgets. This round shows by how
    // much.
    double estimated = coming(planning, unpaced, spendOfTotal).most();
    double correction = estimated > 0 ? Math.min(1, spend / estimated) : 1;
    planned.pacing =
        pacer.pacing(
            pacer
                .comingRounds()
                .mapToObj(
                    next -> {
                      Pacer.Coming coming = coming(next, unpaced, spendOfTotal);
                      return new Pacer.Coming(
                          coming.traffic(), next == planning ? spend : correction * coming.most());
                    })
                .toList());
    planned.warnings.addAll(pacer.warnings());
    return planned.pacing.allowance();
  }

  private Pacer.Coming coming(long round, CurveSolver.Solution unpaced, double spendOfTotal) {
    RoundOutlook outlook = outlooks.of(round);
    RoundLimits limits = outlook.limits();
    PlanSet set = spec.set();
    double total = spendOfTotal * limits.totalOr(set.total());
    if (known == null) {
      return new Pacer.Coming(total > 0 ? 1 : 0, total);
    }
    RoundCurves curves = known.in(round, outlook.features());
    // A larger total than the set's own raises what each item can have.
    double[] max =
        limits.maxOr(
            limits.total() > set.total()
                ? Vectors.filled(set.dimension(), limits.total())
                : set.upper());
    double[] min = limits.minOr(set.lower());

    double traffic = 0;
    double most = 0;
    for (int i = 0; i < max.length; i++) {

      traffic += max[i] > 0 ? set.cost()[i] * curves.usualSpend(i) : 0;
      most +=
          set.cost()[i]
              * curves.spend(
                  i, Vectors.clamp(curves.budgetAt(i, unpaced.price(), 0), min[i], max[i]));
    }
    return new Pacer.Coming(traffic, Math.min(total, most));
  }

  /**
   * The money that a round has spent. What is not reported is expected from its budget; NaN if
   * there is neither.
   */
  private double spentIn(long round, long current) {
    ReportedRound reported = reports.get(round);
    double[] own =
        round >= current ? rounds.planOf(round) : reported == null ? null : reported.plan;
    if (own == null) {
      return Double.NaN;
    }
    boolean countsPlan =
        round >= current || (requireNonNull(spec.pace()).countsPlans() && !Double.isNaN(own[0]));
    ReportedRound counted = countsPlan ? null : reported;
    RoundCurves curves = null;
    double money = Double.NaN;
    for (int i = 0; i < own.length; i++) {
      double spent = counted == null ? Double.NaN : reportedSpend(counted, i, current);
      double budget = counted == null ? own[i] : counted.figures.budget(i, own);
      boolean isOpen = Double.isNaN(spent) || (counted != null && isPartial(counted, i, current));
      if (isOpen && !Double.isNaN(budget)) {
        if (curves == null && known != null) {
          curves = known.in(round, outlooks.of(round).features());
        }
        double expected = curves == null ? budget : curves.spend(i, budget);
        spent = spent > expected ? spent : expected;
      }
      if (!Double.isNaN(spent)) {
        money = (Double.isNaN(money) ? 0 : money) + spec.set().cost()[i] * spent;
      }
    }
    return money;
  }

  /** What the reports say or imply that an item spent; NaN if they leave it open. */
  private double reportedSpend(ReportedRound round, int item, long current) {
    double spent = round.figures.spent[item];
    return Double.isNaN(spent) && isLeftOut(round, item)
        ? awaitedSpend(item, round.round, current)
        : spent;
  }

  /** The last round's spend may be a figure from the middle of it. */
  private boolean isPartial(ReportedRound round, int item, long current) {
    return round.round == current - 1
        && spec.replacesReports()
        && round.figures.spendTimes[item]
            < (double) requireNonNull(spec.algorithm().every()).startOf(current);
  }

  /** Whether a round's spend has been reported, with nothing at all about this item. */
  private static boolean isLeftOut(ReportedRound round, int item) {
    return Double.isNaN(round.figures.values[item])
        && Double.isNaN(round.figures.planned[item])
        && Double.isNaN(round.figures.total)
        && round.hasSpend();
  }

  /**
   * Platforms leave out a campaign that spent nothing, and some report later than others. So an
   * item that is left out counts its last spend for a few rounds, and then nothing.
   */
  private double awaitedSpend(int item, long round, long current) {
    for (long past = current - 1; past >= current - 1 - AWAITED_ROUNDS; past--) {
      ReportedRound reported = reports.get(past);
      if (reported != null && !Double.isNaN(reported.figures.spent[item])) {
        return past < round ? reported.figures.spent[item] : 0;
      }
    }
    return 0;
  }
}

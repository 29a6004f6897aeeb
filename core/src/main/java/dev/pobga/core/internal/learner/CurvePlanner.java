package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.CurveSolver;
import dev.pobga.core.internal.curve.Jitter;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.pace.Pacer;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Plans each round on curves that are fitted to the recent reports, within the round's part of
 * {@code pace}.
 */
final class CurvePlanner {
  /** How far back an item's last budget is looked for, past rounds in which it was closed. */
  private static final int CLOSED_ROUNDS = 14;

  private static final String NO_OUTCOME =
      "no report has an outcome above 0 yet, so this is the starting plan; check that outcomes are"
          + " being sent";
  private static final String BELOW_AVERAGE =
      "no plan within the floors is expected to return objective.average_return, and this one comes"
          + " nearest; lower it, or the floors";

  private final Spec spec;
  private final String key;
  private final Outlooks outlooks;
  private final RoundSpecs specs;
  private final PlannedRounds rounds;
  private final Jitter jitter;
  final RecentReports reports;

  // The last fit, and what it was made from. With a lead, several rounds are planned on one.
  private @Nullable CurveModel model;
  private long fittedRound = Long.MIN_VALUE;
  private long fittedChanges;

  CurvePlanner(
      Spec spec,
      String key,
      Pages pages,
      Outlooks outlooks,
      RoundSpecs specs,
      PlannedRounds rounds) {
    this.spec = spec;
    this.key = key;
    this.outlooks = outlooks;
    this.specs = specs;
    this.rounds = rounds;
    jitter = new Jitter(spec, key);
    reports = new RecentReports(spec, pages);
  }

  /** The curves of the rounds before this one; null while nothing is known. */
  @Nullable CurveModel model(long current) {
    if (fittedRound != current || fittedChanges != reports.changes()) {
      model = CurveModel.fit(spec, reports, current);
      fittedRound = current;
      fittedChanges = reports.changes();
    }
    return model;
  }

  /**
   * Makes a round's plans, and puts them in the planned round's decision.
   *
   * @param start the plan, in a given set, while nothing is known
   */
  void plan(long round, long current, Function<PlanSet, double[]> start, PlannedRound planned) {
    RoundOutlook outlook = outlooks.of(round);
    Spec limited = specs.under(outlook.limits());
    CurveModel known = model(current);
    RoundCurves curves = known == null ? null : known.in(round, outlook.features());
    CurveSolver solver = curves == null ? null : new CurveSolver(limited, curves);
    CurveSolver.Solution solution =
        solver == null
            ? new CurveSolver.Solution(start.apply(limited.set()), 0, false, false)
            : solver.best(Double.POSITIVE_INFINITY);

    boolean canJitter = true;
    if (spec.pace() != null) {
      Pacer pacer = new Pacer(spec, round, current, past -> spentIn(past, current, known));
      double allowance = pace(pacer, round, solution, limited.set(), known, planned).allowance();
      if (solver != null && spend(curves, solution.plan()) > allowance) {
        solution = solver.best(allowance);
      }
      double spend = spend(curves, solution.plan());
      double total =
          allowance == 0
              ? 0
              : spend > 0 ? allowance * limited.set().used(solution.plan()) / spend : allowance;
      limited = specs.paced(outlook.limits(), total, planned);
      canJitter = !pacer.isLastRound() || spend < allowance / 2;
    }
    publish(round, limited, solution.plan(), canJitter, curves, planned.decision);

    CurveReading reading = new CurveReading(spec.items().size());
    planned.reading = reading;
    if (known != null && curves != null) {
      reading.read(
          specs.under(outlook.limits()),
          curves,
          planned.decision.published,
          outlooks.featureNames().size());
      planned.warnings.addAll(known.warnings());
      if (curves.earned(solution.plan())
          < 0.999 * spec.averageReturn() * curves.spend(solution.plan())) {
        planned.warnings.add(BELOW_AVERAGE);
      }
    } else if (reports.before(current).size() > reports.ages().mature()) {
      planned.warnings.add(NO_OUTCOME);
    }
    if (solution.byAverage()) {
      reading.binding.add("average_return");
    }
  }

  private void publish(
      long round,
      Spec limited,
      double[] solved,
      boolean canJitter,
      @Nullable RoundCurves curves,
      OpenBlock open) {
    PlanSet set = limited.set();
    double[] point = set.contains(solved, 1e-9) ? solved : set.scaleInto(solved, false);
    Exploration exploration = Exploration.NONE;
    if (canJitter) {
      double[] factors =
          jitter.factors(
              curves, point, round, set.hasTotal() && set.unspent(point) <= 0.01 * set.total());
      exploration =
          new Exploration(
              Arrays.stream(factors).map(factor -> Math.abs(factor - 1)).max().orElseThrow(),
              0,
              factors);
    }
    open.published =
        new PlanPublisher(limited, key)
            .publish(point, exploration, lastBudgets(round, open), true, round);
  }

  private double spend(@Nullable RoundCurves curves, double[] plan) {
    return curves == null ? Vectors.dot(spec.set().cost(), plan) : curves.spend(plan);
  }

  /**
   * Finds the round's allowance, from what it would spend with none and what the later rounds
   * would.
   */
  private Pacing pace(
      Pacer pacer,
      long round,
      CurveSolver.Solution unpaced,
      PlanSet set,
      @Nullable CurveModel known,
      PlannedRound planned) {
    double spend =
        spend(
            known == null ? null : known.in(round, outlooks.of(round).features()), unpaced.plan());
    double spendOfTotal = spend > 0 ? spend / set.used(unpaced.plan()) : 1;
    // An estimate item by item misses the groups and the least budgets. This round shows by how
    // much.
    double estimated = coming(round, unpaced, spendOfTotal, known).most();
    double correction = estimated > 0 ? Math.min(1, spend / estimated) : 1;
    planned.pacing =
        pacer.pacing(
            pacer
                .comingRounds()
                .mapToObj(
                    next -> {
                      Pacer.Coming coming = coming(next, unpaced, spendOfTotal, known);
                      return new Pacer.Coming(
                          coming.traffic(), next == round ? spend : correction * coming.most());
                    })
                .toList());
    planned.warnings.addAll(pacer.warnings());
    return planned.pacing;
  }

  private Pacer.Coming coming(
      long round, CurveSolver.Solution unpaced, double spendOfTotal, @Nullable CurveModel known) {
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
  private double spentIn(long round, long current, @Nullable CurveModel known) {
    ReportedRound reported = reports.get(round);
    double[] own =
        round >= current ? rounds.planOf(round) : reported == null ? null : reported.plan;
    if (own == null) {
      return Double.NaN;
    }
    boolean countsPlan =
        round >= current || (requireNonNull(spec.pace()).countsPlans() && !Double.isNaN(own[0]));
    long end = requireNonNull(spec.algorithm().every()).startOf(round + 1);
    RoundCurves curves = null;
    double money = Double.NaN;
    for (int i = 0; i < own.length; i++) {
      Figures figures = countsPlan || reported == null ? null : reported.figures;
      double spent = figures == null ? Double.NaN : figures.spent[i];
      double budget = figures == null ? own[i] : figures.budget(i, own);
      // The last round's spend may be a figure from the middle of it.
      boolean isPartial =
          figures != null
              && round == current - 1
              && spec.replacesReports()
              && figures.spendTimes[i] < (double) end;
      if ((Double.isNaN(spent) || isPartial) && !Double.isNaN(budget)) {
        curves =
            curves == null && known != null
                ? known.in(round, outlooks.of(round).features())
                : curves;
        double expected = curves == null ? budget : curves.spend(i, budget);
        spent = spent > expected ? spent : expected;
      }
      if (!Double.isNaN(spent)) {
        money = (Double.isNaN(money) ? 0 : money) + spec.set().cost()[i] * spent;
      }
    }
    return money;
  }

  /**
   * What {@code guard.max_change} measures from: each item's budget in the last round in which it
   * was open. So it limits the change from one round to the next, however often a plan is
   * corrected.
   */
  private double @Nullable [] lastBudgets(long round, OpenBlock open) {
    double[] inForce =
        open.reason == Reason.START || Vectors.sum(open.plan()) == 0 ? null : open.plan();
    if (spec.algorithm().every() == null || !Double.isFinite(spec.guard().maxChange())) {
      return inForce;
    }
    double[] last = Vectors.filled(spec.items().size(), Double.NaN);
    for (long past = round - 1; past >= round - CLOSED_ROUNDS; past--) {
      ReportedRound reported = reports.get(past);
      double[] fixed = rounds.planOf(past);
      RoundLimits limits = outlooks.of(past).limits();
      for (int i = 0; i < last.length; i++) {
        if (Double.isNaN(last[i]) && !limits.closes(i)) {
          last[i] =
              fixed != null
                  ? fixed[i]
                  : reported == null ? Double.NaN : reported.figures.budget(i, reported.plan);
        }
      }
    }
    return Arrays.stream(last).allMatch(Double::isNaN)
        ? inForce
        : Arrays.stream(last).map(budget -> budget > 0 ? budget : 0).toArray();
  }
}

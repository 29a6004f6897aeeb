package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.curve.CurveSolver;
import dev.pobga.core.internal.curve.Jitter;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.gain.OutcomeScore;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans each round on curves that are fitted to the recent reports, within the round's part of
 * {@code pace}.
 */
final class CurvePlanner {
  /** How far back an item's last budget is looked for, past rounds in which it was closed. */
  private static final int CLOSED_ROUNDS = 14;

  private static final int SILENT_ROUNDS = 7;
  private static final int FITTING_STEPS = 12;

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
  private final Controls controls;
  private final LongPredicate wasHeldOut;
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
      PlannedRounds rounds,
      Controls controls,
      LongPredicate wasHeldOut) {
    this.wasHeldOut = wasHeldOut;
    this.controls = controls;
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
   * @param last the learner's own last plan, if it has made one
   * @param holdout what gives the round its plan, if it is held out
   */
  void plan(
      long round,
      long current,
      Function<PlanSet, double[]> start,
      double @Nullable [] last,
      @Nullable OutcomeScore holdout,
      PlannedRound planned) {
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
    double allowance = Double.POSITIVE_INFINITY;
    if (spec.pace() != null) {
      CurvePace pace = new CurvePace(spec, round, current, reports, outlooks, rounds, known);
      allowance = pace.allowance(solution, spend(curves, solution.plan()), limited.set(), planned);
      if (solver != null && spend(curves, solution.plan()) > allowance) {
        solution = solver.best(allowance);
      }
      double spend = spend(curves, solution.plan());
      double total =
          allowance == 0
              ? 0
              : spend > 0 ? allowance * limited.set().used(solution.plan()) / spend : allowance;
      limited = specs.paced(outlook.limits(), total, planned);
      canJitter = !pace.isLastRound() || spend < allowance / 2;
    }
    publish(round, limited, solution.plan(), canJitter, curves, last, planned.decision);
    if (holdout != null) {
      planned.decision.published =
          holdout.heldOut(
              planned.decision.published,
              pacedForStart(holdout, outlook.limits(), allowance, curves, planned));
    }
    planned.decision.published =
        controls.over(planned.decision.published, specs.under(outlook.limits()), key);

    CurveReading reading = new CurveReading(spec.items().size());
    planned.reading = reading;
    if (known != null && curves != null) {
      reading.read(
          specs.under(outlook.limits()),
          curves,
          planned.decision.published,
          outlooks.featureNames().size());
      planned.warnings.addAll(known.warnings());
      warnOfSilentItems(current, planned);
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

  /** The spec under which the start keeps the round's allowance, as it spends in its own way. */
  private Spec pacedForStart(
      OutcomeScore holdout,
      RoundLimits limits,
      double allowance,
      @Nullable RoundCurves curves,
      PlannedRound planned) {
    Spec limited = specs.under(limits);
    PlannedRound trial = new PlannedRound(0);
    for (int step = 0; step < FITTING_STEPS; step++) {
      double[] start = holdout.start(limited);
      double spend = spend(curves, start);
      if (spend <= allowance * (1 + PlanSet.ROUNDING)) {
        break;
      }
      limited = specs.paced(limits, limited.set().used(start) * allowance / spend, trial);
    }
    planned.total = trial.total;
    return limited;
  }

  private void publish(
      long round,
      Spec limited,
      double[] solved,
      boolean canJitter,
      @Nullable RoundCurves curves,
      double @Nullable [] last,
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
            .publish(point, exploration, lastBudgets(round, last), true, round);
  }

  private double spend(@Nullable RoundCurves curves, double[] plan) {
    return curves == null ? Vectors.dot(spec.set().cost(), plan) : curves.spend(plan);
  }

  /** Names the items that are given money, though the last rounds' reports all leave them out. */
  private void warnOfSilentItems(long current, PlannedRound planned) {
    List<ReportedRound> recent = reports.before(current);
    if (recent.size() < SILENT_ROUNDS) {
      return;
    }
    List<ReportedRound> last = recent.subList(recent.size() - SILENT_ROUNDS, recent.size());
    List<String> silent =
        IntStream.range(0, spec.items().size())
            .filter(
                i ->
                    planned.decision.plan()[i] > 0
                        && last.stream()
                            .allMatch(
                                round ->
                                    !(round.figures.spent[i] > 0)
                                        && !(round.figures.values[i] > 0)
                                        && round.hasSpend()))
            .mapToObj(spec.items()::name)
            .toList();
    if (!silent.isEmpty() && !spec.feedback().isOneNumber()) {
      planned.warnings.add(
          "the plan gives money to %s, which spent nothing in the last %d rounds; for one that has ended, set its max to 0"
              .formatted(Text.list(silent), SILENT_ROUNDS));
    }
  }

  /**
   * What {@code guard.max_change} measures from: each item's budget in the last round in which it
   * was open and not held out. So it limits the change from one round to the next, however often a
   * plan is corrected.
   */
  private double @Nullable [] lastBudgets(long round, double @Nullable [] own) {
    double[] inForce = own == null || Vectors.sum(own) == 0 ? null : own;
    if (spec.algorithm().every() == null || !Double.isFinite(spec.guard().maxChange())) {
      return inForce;
    }
    double[] last = Vectors.filled(spec.items().size(), Double.NaN);
    for (long past = round - 1; past >= round - CLOSED_ROUNDS; past--) {
      if (wasHeldOut.test(past)) {
        continue;
      }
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

package dev.pobga.core.internal.curve;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.forecast.Seasons;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that has been fitted to a learner's recent rounds: curves, the market's size, and delivery.
 */
public final class CurveModel {
  private final Spec spec;
  final Fitted fitted;
  final List<Delivery> deliveries;
  private final List<String> warnings = new ArrayList<>();

  private CurveModel(Spec spec, Window window, long current) {
    this.spec = spec;
    Regressors regressors =
        new Regressors(
            new Seasons(spec.algorithm().every(), requireNonNull(spec.forecast()).seasons()),
            window);
    double[] cost = spec.set().cost();
    fitted =
        spec.feedback().isOneNumber()
            ? TotalFit.of(window, regressors, cost)
            : RewardFit.of(window, regressors, cost, current);
    deliveries = Delivery.of(window, fitted.sizesInWindow());
    if (window.restsOnGuess) {
      warnings.add(
          "no round has been followed from its first report until reports.matures, so how outcomes"
              + " grow is a guess; report each round again until then, or lower reports.matures");
    }
    if (!window.clipped.isEmpty()) {
      warnings.add(
          (spec.feedback().isOneNumber()
                  ? "a recent total"
                  : "a recent outcome of "
                      + Text.list(window.clipped.stream().mapToObj(spec.items()::name).toList()))
              + " is far above all the others, and is held back until its like comes again; check"
              + " that report");
    }
  }

  /** Fits the rounds before {@code current}; null while none of them has earned anything. */
  public static @Nullable CurveModel fit(Spec spec, RecentReports reports, long current) {
    Window window = new Window(spec, reports, current);
    return window.hasOutcomes() ? new CurveModel(spec, window, current) : null;
  }

  /** The curves of a round that has these features, in the order of the learner's feature names. */
  public RoundCurves in(long round, List<double[]> features) {
    return in(round, ReportedRound.compact(features));
  }

  /** The same, for features as {@link ReportedRound#features} has them. */
  public RoundCurves in(long round, double[][] features) {
    return new RoundCurves(this, spec.set().cost(), fitted.size().regressors().in(round, features));
  }

  /** The curves of an ordinary round. */
  public RoundCurves ordinary() {
    return new RoundCurves(this, spec.set().cost(), new double[0][]);
  }

  /** What whoever acts on a plan should know about the fit. */
  public List<String> warnings() {
    return warnings;
  }
}

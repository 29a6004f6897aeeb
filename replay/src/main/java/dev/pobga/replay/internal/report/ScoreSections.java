package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.Losses;
import dev.pobga.replay.internal.Policy;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The parts of the page that show rewards. */
final class ScoreSections {
  private static final String BEST = "best fixed plan";

  private static final String FORESIGHT = "foresight";

  private ScoreSections() {}

  /** A card for each baseline, with its interval drawn on a scale that they share. */
  static void cards(Report report, Html html) {
    List<Gain> gains = report.headline();
    double[] marks =
        gains.stream()
            .flatMapToDouble(gain -> DoubleStream.of(0, gain.gain(), gain.low(), gain.high()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double span = marks[marks.length - 1] - marks[0];
    DoubleUnaryOperator place = value -> span > 0 ? 4 + 92 * (value - marks[0]) / span : 50;
    html.within(
        "div class=\"cards\"",
        () -> gains.forEach(gain -> card(gain, report.title(gain.against()), place, html)));
  }

  private static void card(Gain gain, String title, DoubleUnaryOperator place, Html html) {
    html.raw("<div class=\"card " + gain.finding() + "\">");
    html.text("p", "Against " + title);
    html.text("strong", Figures.signed(gain.gain(), gain::relative));
    html.text("span", words(gain));
    if (gain.hasInterval()) {
      html.raw(
          String.format(
              Locale.ROOT,
              """
              <svg aria-hidden="true"><line class="zero" x1="%1$.1f%%" x2="%1$.1f%%" y2="20"/>\
              <text x="%1$.1f%%" y="31">0</text>\
              <line class="span" x1="%2$.1f%%" x2="%3$.1f%%" y1="10" y2="10"/>\
              <circle cx="%4$.1f%%" cy="10" r="4"/></svg>\
              """,
              place.applyAsDouble(0),
              place.applyAsDouble(gain.low()),
              place.applyAsDouble(gain.high()),
              place.applyAsDouble(gain.gain())));
      html.text("p", "95% interval " + gain.interval());
    }
    html.text("p", Figures.signed(gain.gain(), Figures::exact) + " earned");
    html.raw("</div>");
  }

  private static String words(Gain gain) {
    return switch (gain.finding()) {
      case "gain" -> "a likely gain";
      case "loss" -> "a likely loss";
      case "same" -> "no difference";
      case "unclear" -> "may be chance";
      default -> gain.gain() > 0 ? "a gain, with no interval" : "a loss, with no interval";
    };
  }

  static void plots(Report report, Scores scores, Html html) {
    double[] own = scores.of(scores.own());
    Chart gained = Chart.over("Gained so far, over each other way", scores.buckets(), report);
    for (Gain gain : report.headline()) {
      String name = gain.against();
      gained.line(
          "over " + report.title(name),
          role(name, scores),
          cumulative(Scores.minus(own, scores.of(name))));
    }
    Chart earned = Chart.over("Earned so far", scores.buckets(), report);
    Chart missed = Chart.over("Missed so far (lower is better)", scores.buckets(), report);
    scores
        .series()
        .forEach(
            (name, series) -> {
              if (report.shows(name)) {
                Chart.Role role = role(name, scores);
                earned.line(report.label(name), role, cumulative(series));
                missed.line(
                    report.label(name), role, cumulative(Scores.minus(scores.ceiling(), series)));
              }
            });
    earned.line(
        scores.foresight() ? FORESIGHT : BEST, Chart.Role.BEST, cumulative(scores.ceiling()));
    html.section(
        "reward",
        "How the gain built up",
        "Where a line of the first plot rises, "
            + scores.own()
            + " was earning more. What is missed is counted from "
            + (scores.foresight()
                ? "foresight: a planner who knew each round beforehand and kept the same limits,"
                    + " which no real one can match."
                : "the best fixed plan: the one split that would have done best over the whole log,"
                    + " which can be known only afterwards."),
        () -> {
          gained.addTo(html);
          html.within(
              "div class=\"pair\"",
              () -> {
                earned.addTo(html);
                missed.addTo(html);
              });
        });
  }

  /** Says what the optimisers on the cards are. */
  static String optimisers(Scores scores) {
    return (scores.series().containsKey(RivalName.ROLLING.key())
            ? "A rolling optimiser uses the plan that would have been best for the last few rounds."
                + " "
            : "")
        + (scores.series().containsKey(RivalName.SEASONAL.key())
            ? "A seasonal optimiser uses the plan that would have been best for the last few like"
                + " rounds, such as the same weekday."
            : "");
  }

  private static Chart.Role role(String name, Scores scores) {
    if (name.equals(scores.own())) {
      return Chart.Role.OWN;
    }
    return Gain.BASELINES.contains(name)
        ? Chart.Role.valueOf(name.toUpperCase(Locale.ROOT))
        : Chart.Role.OTHER;
  }

  private static double[] cumulative(double[] series) {
    double[] sums = series.clone();
    for (int b = 1; b < sums.length; b++) {
      sums[b] += sums[b - 1];
    }
    return sums;
  }

  static void table(Report report, Scores scores, Html html) {
    double best = DoubleStream.of(scores.ceiling()).sum();
    DoubleFunction<String> share = reward -> Figures.percent(best > 0 ? reward / best : Double.NaN);
    double own = DoubleStream.of(scores.of(scores.own())).sum();
    List<List<Object>> rows = new ArrayList<>();
    rows.add(List.of(report.label(scores.own()), own, share.apply(own), "", "", ""));
    for (Gain gain : report.gains()) {
      if (!report.shows(gain.against())) {
        continue;
      }
      rows.add(
          List.of(
              report.label(gain.against()),
              gain.reward(),
              share.apply(gain.reward()),
              Figures.signed(gain.gain(), gain::relative),
              gain.hasInterval() ? gain.interval() : "-",
              words(gain)));
    }
    Baselines baselines = requireNonNull(report.results().get(0).baselines());
    if (baselines.hasBestFixed()) {
      double fixed = scores.foresight() ? baselines.reward() : best;
      rows.add(List.of(BEST + ", with hindsight", fixed, share.apply(fixed), "", "", ""));
    }
    if (scores.foresight()) {
      rows.add(List.of(FORESIGHT, best, share.apply(best), "", "", ""));
    }
    html.section(
        "scores",
        "What each way of planning earned",
        scores.modelBased()
            ? "These earnings are model-based estimates, from the fitted curves."
            : "An interval comes from resampling stretches of this log. It does not cover a future"
                + " that is unlike the log.",
        () -> {
          html.table(
              "Earnings",
              List.of(
                  "",
                  "earned",
                  scores.shareHeading(),
                  scores.own() + "'s lead",
                  "95% interval",
                  ""),
              rows);
          if (scores.foresight()) {
            html.text("p class=\"small\"", Losses.describe(report.results()));
          }
          report.results().forEach(result -> remarks(result.policy(), html));
        });
  }

  private static void remarks(Policy policy, Html html) {
    String tuned =
        !policy.isTuned()
            ? ""
            : "Tuned on this log, to %s times its usual step. "
                .formatted(Text.number(policy.step(), 4));
    String remarks = tuned + Objects.requireNonNullElse(policy.note(), "");
    if (!remarks.isEmpty()) {
      html.text("p class=\"small\"", policy.name() + ": " + remarks);
    }
  }
}

package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalName;

/** The first sentences of a report, for a reader who will read no others. */
final class Headline {
  private Headline() {}

  /** The gain over the plan that the reader has now. */
  static String of(Report report) {
    Scores scores = report.scores();
    if (scores == null) {
      return "This log cannot say whether pobga's plans would have earned more.";
    }
    Gain gain = report.headline().get(0);
    String share =
        gain.reward() > 0
            ? " (" + Figures.percent(Math.abs(gain.gain()) / gain.reward()) + ")"
            : "";
    String by =
        gain.gain() == 0
            ? "the same as"
            : Figures.exact(Math.abs(gain.gain()))
                + share
                + (gain.gain() > 0 ? " more than" : " less than");
    String opening =
        scores.modelBased()
            ? "By a model-based estimate, over "
            : report.lowerBounds() ? "Counting only logged sales, over " : "Over ";
    return "%s%s, %s would have earned %s %s%s."
        .formatted(
            opening,
            Figures.count(scores.buckets().rounds(), round(report)),
            scores.own().equals(RivalName.POBGA) ? "pobga's plans" : "the plans of " + scores.own(),
            by,
            report.title(gain.against()),
            gain.finding().equals("unclear") ? ", which may be chance" : "");
  }

  private static String round(Report report) {
    return report.dates() == null ? "round" : report.dates().calendar().every();
  }

  /** What is split, what is counted, and how far the figure can be trusted. */
  static String explanation(Report report) {
    Scores scores = report.scores();
    if (scores == null) {
      return "It does not hold what other plans would have earned. The plans are shown below.";
    }
    Result own = report.results().get(0);
    String items = Figures.count(own.spec().items().size(), "item");
    String split =
        !report.learners().isEmpty()
            ? "Each of %s splits a budget of its own, and their earnings are added up."
                .formatted(Figures.count(report.learners().size(), "learner"))
            : own.spec().network() != null
                ? "Each agent splits a budget over %s, and the figures are those of the agent that earned least."
                    .formatted(items)
                : "A plan splits the budget of each %s over %s.".formatted(round(report), items);
    return "%s Each plan was made before its %s was seen. %s %s"
        .formatted(
            split, round(report), report.earnings(), doubt(report.headline().get(0), scores));
  }

  private static String doubt(Gain gain, Scores scores) {
    if (scores.modelBased()) {
      return "Nobody tried these plans, so their earnings come from curves fitted to the log.";
    }
    if (!gain.hasInterval()) {
      return "The log is too short to rule out chance.";
    }
    return gain.finding().equals("same")
        ? ""
        : "Allowing for the log's ups and downs, the difference is likely to be %s."
            .formatted(gain.interval());
  }
}

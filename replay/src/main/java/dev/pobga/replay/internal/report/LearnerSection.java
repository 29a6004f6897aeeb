package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.LearnerResult;
import java.util.List;
import java.util.Locale;

/** The learners of a template that gained most and least. */
final class LearnerSection {
  private static final int EACH_END = 25;

  private LearnerSection() {}

  static void add(List<LearnerResult> learners, Scores scores, Html html) {
    List<LearnerResult> ranked = LearnerResult.ends(learners, EACH_END);
    String intro =
        String.format(
            Locale.ROOT,
            "%,d gained on their starting plan, and %,d lost.%s",
            learners.stream().filter(learner -> learner.gain() > 0).count(),
            learners.stream().filter(learner -> learner.gain() < 0).count(),
            ranked.size() == learners.size()
                ? ""
                : " These are the first and last " + EACH_END + "; --json gives them all.");
    html.section(
        "learners",
        "Learners",
        intro,
        () ->
            html.table(
                "Learners",
                List.of("learner", "gain", "earned", scores.shareHeading(), "rounds"),
                ranked.stream()
                    .map(
                        each ->
                            List.<Object>of(
                                each.name(),
                                each.gain(),
                                each.reward(),
                                Figures.percent(each.share()),
                                each.rounds()))
                    .toList()));
  }
}

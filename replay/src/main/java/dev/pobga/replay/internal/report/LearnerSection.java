package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.TemplateResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The learners of a template that gained most and least. */
final class LearnerSection {
  private static final int EACH_END = 25;

  private LearnerSection() {}

  static void add(List<TemplateResult.Member> members, Html html) {
    List<TemplateResult.Member> ranked = new ArrayList<>(members);
    ranked.sort(Comparator.comparingDouble(member -> -member.gain()));
    int hidden = Math.max(0, ranked.size() - 2 * EACH_END);
    if (hidden > 0) {
      ranked.subList(EACH_END, EACH_END + hidden).clear();
    }
    String intro =
        String.format(
            Locale.ROOT,
            "%,d gained on their starting plan, and %,d lost.%s",
            members.stream().filter(member -> member.gain() > 0).count(),
            members.stream().filter(member -> member.gain() < 0).count(),
            hidden == 0
                ? ""
                : " These are the first and last " + EACH_END + "; --json gives them all.");
    html.section(
        "learners",
        "Learners",
        intro,
        () ->
            html.table(
                List.of("learner", "rounds", "reward", "of best fixed", "gain on start"),
                ranked.stream()
                    .map(
                        each ->
                            List.<Object>of(
                                each.name(),
                                each.rounds(),
                                each.reward(),
                                Figures.percent(each.share()),
                                each.gain()))
                    .toList()));
  }
}

package dev.pobga.cli;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.TemplateResult;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The replay of many learners as a person reads it: their sum, and the best and worst few. */
final class TemplateView {
  private static final int EACH_END = 5;

  private TemplateView() {}

  static void print(TemplateResult result, PrintWriter out) {
    int count = result.members().size();
    out.printf(
        Locale.ROOT,
        "%s: %,d %s, with %,d rounds and %,d items in all%s%n%n",
        result.name(),
        count,
        count == 1 ? "learner" : "learners",
        result.rounds(),
        result.items(),
        result.skippedRows() == 0
            ? ""
            : String.format(Locale.ROOT, ", %,d rows skipped", result.skippedRows()));
    Baselines yardstick = result.yardstick();
    if (yardstick != null) {
      printSums(result.sums(), yardstick, out);
      out.printf(
          Locale.ROOT,
          "%n%s Of the learners, %,d gained and %,d lost.%n%n",
          result.verdict(),
          result.members().stream().filter(member -> member.gain() > 0).count(),
          result.members().stream().filter(member -> member.gain() < 0).count());
    }
    if (result.note() != null) {
      out.printf("%s%n%n", result.note());
    }
    printMembers(result.members(), out);
    LearnerCounts tally = result.sums().get(0).tally();
    if (tally.clipped() > 0) {
      out.printf(Locale.ROOT, "%nEvents clipped as wild: %,d.%n", tally.clipped());
    }
    if (tally.cutShort() > 0) {
      out.printf(
          Locale.ROOT, "%nProjections ended by algorithm.max_calls: %,d.%n", tally.cutShort());
    }
  }

  private static void printSums(
      List<TemplateResult.Sum> sums, Baselines yardstick, PrintWriter out) {
    Map<String, Double> rewards = new LinkedHashMap<>();
    sums.forEach(sum -> rewards.put(sum.name(), sum.reward()));
    rewards.put("best fixed plans in hindsight", yardstick.reward());
    if (yardstick.upperBound() - yardstick.reward() > 5e-4 * Math.abs(yardstick.reward())) {
      rewards.put("bound on any fixed plans", yardstick.upperBound());
    }
    rewards.put("even splits", yardstick.even());
    if (yardstick.start() != yardstick.even()) {
      rewards.put("starting plans", yardstick.start());
    }
    Table table = new Table("summed", "reward", "share");
    rewards.forEach(
        (name, reward) -> table.row(name, reward, Table.share(yardstick.share(reward))));
    table.print(out);
  }

  private static void printMembers(List<TemplateResult.Member> members, PrintWriter out) {
    List<TemplateResult.Member> ranked =
        members.stream().sorted(Comparator.comparingDouble(member -> -member.gain())).toList();
    int hidden = Math.max(0, ranked.size() - 2 * EACH_END);
    Table table = new Table("learner", "rounds", "reward", "share", "gain on start");
    for (int i = 0; i < ranked.size(); i++) {
      TemplateResult.Member each = ranked.get(i);
      if (i < EACH_END || i >= EACH_END + hidden) {
        table.row(
            each.name(), each.rounds(), each.reward(), Table.share(each.share()), each.gain());
      } else if (i == EACH_END) {
        table.row("...", "", "", "", "");
      }
    }
    table.print(out);
    if (hidden > 0) {
      out.printf(Locale.ROOT, "%,d more lie between; --json and --plans give them all.%n", hidden);
    }
  }
}

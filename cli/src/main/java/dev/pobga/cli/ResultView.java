package dev.pobga.cli;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.replay.internal.AgentResult;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.LearnerResult;
import dev.pobga.replay.internal.Losses;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.evaluation.Evaluation;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalName;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A replay's result as a person reads it. */
final class ResultView {
  /** More items than this are listed by size, and of more agents only the worst are. */
  private static final int MOST_ITEMS = 20;

  /** How many of the learners that gained most, and least, are shown. */
  private static final int EACH_END = 5;

  private ResultView() {}

  static void print(Evaluation evaluation, PrintWriter out) {
    Result own = evaluation.results().get(0);
    int learners = evaluation.learners().size();
    int items = own.spec().items().size();
    String size =
        learners == 0
            ? String.format(
                Locale.ROOT,
                "%,d rounds in %,d blocks, %,d items",
                own.rounds(),
                own.worst().blocks(),
                items)
            : String.format(
                Locale.ROOT,
                "%s, with %,d rounds and %,d items in all",
                Figures.count(learners, "learner"),
                own.rounds(),
                items);
    String skipped =
        own.skippedRows() == 0 ? "" : ", " + Figures.count(own.skippedRows()) + " rows skipped";
    out.printf("%s: %s%s%n%n", own.spec().learner(), size, skipped);
    if (learners == 0) {
      printOne(evaluation.results(), out);
    } else {
      printSums(evaluation.results(), evaluation.learners(), out);
    }
    LearnerCounts counts = own.counts();
    if (counts.clipped() > 0) {
      out.printf("%n%s%n", LearnerView.clipped(counts.clipped()));
    }
    if (counts.cutShort() > 0) {
      out.printf(
          Locale.ROOT, "%nProjections ended by algorithm.max_calls: %,d.%n", counts.cutShort());
    }
    if (evaluation.report() != null) {
      out.printf("%n%s%n", evaluation.report().verdict());
    }
    SweepResult sweep = evaluation.sweep();
    if (sweep != null) {
      Table table = new Table(sweep.headings());
      sweep.rows().forEach(table::row);
      out.println();
      table.print(out);
      out.println();
      sweep.findings().forEach(out::println);
    }
  }

  private static void printOne(List<Result> results, PrintWriter out) {
    Result result = results.get(0);
    Items items = result.spec().items();
    Baselines baselines = result.baselines();
    boolean foresight = baselines != null && baselines.hasForesight();
    if (baselines != null) {
      printScores(rewards(foresight ? results : List.of(result)), baselines, false, out);
      out.printf("%n%s%n", result.verdict());
    }
    if (foresight) {
      out.println(Losses.describe(results));
      printNotes(results, out);
      if (results.stream().anyMatch(each -> each.policy().isTuned())) {
        out.println("A rival that has a step played with the one that did best on this log.");
      }
    } else if (results.size() > 1 || !result.policy().name().equals(RivalName.POBGA)) {
      printComparison(results, out);
    }
    if (result.note() != null) {
      out.println((baselines == null ? "" : "\n") + result.note());
    }
    if (result.fitted() != null) {
      result.fitted().describe(items, result.worst().nextPlan()).forEach(out::println);
      if (result.spec().solvesCurves()) {
        out.println(result.fitted().describeLogged((double) result.rounds()));
      }
    }
    Network network = result.spec().network();
    if (network != null) {
      printAgents(result, network, out);
    }
    out.println();
    double[] last = result.worst().nextPlan();
    double[] best = baselines != null && baselines.hasBestFixed() ? baselines.plan() : null;
    Table plans = new Table("item", "next plan", best == null ? "" : "best fixed plan");
    IntStream.range(0, items.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> items.size() > MOST_ITEMS ? -last[i] : 0))
        .forEach(i -> plans.row(items.name(i), last[i], best == null ? "" : best[i]));
    plans.print(out);
  }

  private static void printSums(List<Result> sums, List<LearnerResult> learners, PrintWriter out) {
    Result own = sums.get(0);
    if (own.baselines() != null) {
      printScores(rewards(sums), own.baselines(), true, out);
      out.printf(
          Locale.ROOT,
          "%n%s Of the learners, %,d gained and %,d lost.%n%n",
          own.verdict(),
          learners.stream().filter(each -> each.gain() > 0).count(),
          learners.stream().filter(each -> each.gain() < 0).count());
      if (own.baselines().hasForesight()) {
        out.printf("%s%n%n", Losses.describe(sums));
      }
    }
    if (own.note() != null) {
      out.printf("%s%n%n", own.note());
    }
    List<LearnerResult> shown = LearnerResult.ends(learners, EACH_END);
    int hidden = learners.size() - shown.size();
    Table table = new Table("learner", "rounds", "reward", "share", "gain on start");
    for (int i = 0; i < shown.size(); i++) {
      if (i == EACH_END && hidden > 0) {
        table.row("...", "", "", "", "");
      }
      LearnerResult each = shown.get(i);
      table.row(each.name(), each.rounds(), each.reward(), Table.share(each.share()), each.gain());
    }
    table.print(out);
    if (hidden > 0) {
      out.printf(Locale.ROOT, "%,d more lie between; --json and --plans give them all.%n", hidden);
    }
  }

  private static Map<String, Double> rewards(List<Result> results) {
    Map<String, Double> rewards = new LinkedHashMap<>();
    results.forEach(each -> rewards.put(each.policy().name(), each.worst().reward()));
    return rewards;
  }

  private static void printComparison(List<Result> results, PrintWriter out) {
    Table table =
        new Table(
            "algorithm",
            "reward",
            "share",
            "regret",
            "gradients",
            "oracle calls",
            "projections",
            "messages",
            "tuned step");
    for (Result each : results) {

      table.row(
          each.policy().name(),
          each.worst().reward(),
          Table.share(each.share()),
          each.baselines() == null
              ? Double.NaN
              : Figures.difference(each.baselines().reward(), each.worst().reward()),
          each.counts().used(),
          each.counts().oracleCalls(),
          each.policy().projections(),
          each.counts().messages(),
          each.policy().isTuned() ? Text.number(each.policy().step(), 4) : "-");
    }
    out.println();
    table.print(out);
    if (results.stream().anyMatch(each -> each.policy().isTuned())) {
      out.printf("%nA tuned step is the multiple of the usual one that did best on this log.%n");
    }
    printNotes(results, out);
  }

  private static void printNotes(List<Result> results, PrintWriter out) {
    results.stream()
        .map(Result::policy)
        .filter(policy -> policy.note() != null)
        .forEach(policy -> out.println(policy.name() + ": " + policy.note()));
  }

  private static void printAgents(Result result, Network network, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%nA network of %,d agents, with beta %.4f. The score and the plan are the worst"
            + " agent's.%n%n",
        result.agents().size(),
        network.graph().beta());
    Baselines baselines = result.baselines();
    Table agents = new Table("agent", "share", "blocks", "messages");
    result.agents().stream()
        .sorted(Comparator.comparingDouble(AgentResult::reward))
        .limit(MOST_ITEMS)
        .forEach(
            each ->
                agents.row(
                    Network.agentOf(each.key()),
                    baselines == null ? "-" : Table.share(baselines.share(each.reward())),
                    each.blocks(),
                    each.counts().messages()));
    agents.print(out);
  }

  /** Prints algorithms' rewards by name, and then those of the fixed plans. */
  static void printScores(
      Map<String, Double> played, Baselines baselines, boolean summed, PrintWriter out) {
    String plural = summed ? "s" : "";
    Map<String, Double> rewards = new LinkedHashMap<>(played);
    if (baselines.hasBestFixed()) {
      rewards.put("best fixed plan" + plural + " in hindsight", baselines.reward());
    }
    if (baselines.upperBound() - baselines.reward() > 5e-4 * Math.abs(baselines.reward())) {
      rewards.put("bound on any fixed plan" + plural, baselines.upperBound());
    }
    rewards.put("even split" + plural, baselines.even());
    if (Figures.difference(baselines.start(), baselines.even()) != 0) {
      rewards.put("starting plan" + plural, baselines.start());
    }
    boolean foresight = baselines.hasForesight();
    if (foresight) {
      rewards.put("foresight", baselines.foresight());
    }
    Table table =
        new Table(
            summed ? "summed" : "", "reward", "share", foresight ? List.of("loss") : List.of());
    rewards.forEach(
        (name, reward) ->
            table.row(
                name,
                reward,
                Table.share(baselines.shareOfCeiling(reward)),
                foresight
                    ? List.of(Figures.difference(baselines.foresight(), reward))
                    : List.of()));
    table.print(out);
  }
}

package dev.pobga.cli;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.replay.internal.AgentResult;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.RivalName;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A replay's result as a person reads it. */
final class ResultView {
  private static final int MOST_ITEMS = 20;

  private ResultView() {}

  static void print(Result result, List<Result> others, PrintWriter out) {
    Items items = result.spec().items();
    out.printf(
        Locale.ROOT,
        "%s: %,d rounds in %,d blocks, %,d items%s%n%n",
        result.spec().learner(),
        result.rounds(),
        result.worst().blocks(),
        items.size(),
        result.skippedRows() == 0
            ? ""
            : String.format(Locale.ROOT, ", %,d rows skipped", result.skippedRows()));
    Baselines yardstick = result.yardstick();
    if (yardstick != null) {
      printScores(result.entrant().name(), yardstick, result.worst().reward(), out);
      out.printf("%n%s%n", result.verdict());
    }
    if (!others.isEmpty() || !result.entrant().name().equals(RivalName.POBGA)) {
      printComparison(Stream.concat(Stream.of(result), others.stream()).toList(), out);
    }
    if (result.note() != null) {
      out.println((yardstick == null ? "" : "\n") + result.note());
    }
    if (result.fitted() != null) {
      result.fitted().describe(items, result.worst().nextPlan()).forEach(out::println);
    }
    Network network = result.spec().network();
    if (network != null) {
      printAgents(result, network, out);
    }
    out.println();
    double[] last = result.worst().nextPlan();
    Table plans = new Table("item", "next plan", yardstick == null ? "" : "best fixed plan");
    IntStream.range(0, items.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> items.size() > MOST_ITEMS ? -last[i] : 0))
        .limit(MOST_ITEMS)
        .forEach(
            i -> plans.row(items.name(i), last[i], yardstick == null ? "" : yardstick.plan()[i]));
    plans.print(out);
    if (items.size() > MOST_ITEMS) {
      out.printf(
          Locale.ROOT,
          "... and %,d smaller items; --json and --plans give them all.%n",
          items.size() - MOST_ITEMS);
    }
    LearnerCounts tally = result.tally();
    if (tally.clipped() > 0) {
      out.printf(Locale.ROOT, "%nEvents clipped as wild: %,d.%n", tally.clipped());
    }
    if (tally.cutShort() > 0) {
      out.printf(
          Locale.ROOT, "%nProjections ended by algorithm.max_calls: %,d.%n", tally.cutShort());
    }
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
      double step = each.entrant().step();
      table.row(
          each.entrant().name(),
          each.worst().reward(),
          Table.share(each.share()),
          each.regret(),
          each.tally().used(),
          each.tally().oracleCalls(),
          each.entrant().projections(),
          each.tally().messages(),
          Double.isNaN(step) ? "-" : Text.number(step, 4));
    }
    out.println();
    table.print(out);
    if (results.stream().anyMatch(each -> !Double.isNaN(each.entrant().step()))) {
      out.printf("%nA tuned step is the multiple of the usual one that did best on this log.%n");
    }
    results.stream()
        .map(Result::entrant)
        .filter(entrant -> entrant.note() != null)
        .forEach(entrant -> out.println(entrant.name() + ": " + entrant.note()));
  }

  private static void printAgents(Result result, Network network, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%nA network of %,d agents, with beta %.4f. The score and the plan are the worst"
            + " agent's.%n%n",
        result.outcomes().size(),
        network.graph().beta());
    Baselines yardstick = result.yardstick();
    Table agents = new Table("agent", "share", "blocks", "messages");
    result.outcomes().stream()
        .sorted(Comparator.comparingDouble(AgentResult::reward))
        .limit(MOST_ITEMS)
        .forEach(
            each ->
                agents.row(
                    Network.agentOf(each.key()),
                    yardstick == null ? "-" : Table.share(yardstick.share(each.reward())),
                    each.blocks(),
                    each.tally().messages()));
    agents.print(out);
  }

  static void printScores(Baselines yardstick, double reward, PrintWriter out) {
    printScores(RivalName.POBGA, yardstick, reward, out);
  }

  private static void printScores(
      String name, Baselines yardstick, double reward, PrintWriter out) {
    Table scores = new Table("", "reward", "share");
    scores.row(name, reward, Table.share(yardstick.share(reward)));
    scores.row(
        "best fixed plan in hindsight",
        yardstick.reward(),
        Table.share(yardstick.share(yardstick.reward())));
    if (yardstick.upperBound() - yardstick.reward() > 5e-4 * Math.abs(yardstick.reward())) {
      scores.row(
          "bound on any fixed plan",
          yardstick.upperBound(),
          Table.share(yardstick.share(yardstick.upperBound())));
    }
    scores.row("even split", yardstick.even(), Table.share(yardstick.share(yardstick.even())));
    if (yardstick.start() != yardstick.even()) {
      scores.row(
          "starting plan", yardstick.start(), Table.share(yardstick.share(yardstick.start())));
    }
    scores.print(out);
  }
}

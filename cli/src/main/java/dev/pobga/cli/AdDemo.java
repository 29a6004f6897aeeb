package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.evaluation.ResultJson;
import dev.pobga.simulation.internal.AdMarket;
import dev.pobga.spec.internal.RivalName;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The demo of an ad budget in a market that shifts unannounced, for one learner or a network. */
final class AdDemo implements Demo {

  /** An endless demo plays so many blocks at once, and then waits for its reader. */
  private static final int BLOCKS_AT_ONCE = 25;

  private static final String ROW = "%5s  %7s %7s %7s   %7s %7s %7s   %8s %8s  %-10s  %s";

  private final AdMarket market;
  private final Spec spec;
  private final List<String> keys;
  private final Consumer<String> print;

  AdDemo(AdMarket market, Consumer<String> print) {
    this.market = market;
    this.print = print;
    spec = market.spec();
    keys = spec.keys();
  }

  @Override
  public void introduce() {
    print.accept(
        """
        A shop spends 1,000 a day on ads: search, social and video, in the north and the south.
        No region may take more than 700, and every channel saturates. Nobody knows which work best.
        After each block of %d days pobga reads the market's feedback from Kafka and publishes a plan.
        """
            .formatted(AdMarket.BLOCK));
    if (spec.feedback().isOutcomes()) {
      print.accept(
          """
          It sees only %s, so it jitters the plan a little and fits a curve to each channel.
          'pobga show' prints the curves.
          """
              .formatted(
                  spec.feedback().isOneNumber()
                      ? "each day's total sales"
                      : "what each channel sold"));
    }
    if (keys.size() > 1) {
      print.accept(
          """
          This is a chain of %d such shops, with unlike customers, that wants one plan for them all.
          Each shop's agent sees only its own feedback, and shares its plan with its neighbours on a ring.
          Below is agent 1's plan; "apart" is the most that any two agents differ on a channel.
          """
              .formatted(keys.size()));
    }
  }

  @Override
  public void play(PobgaClient client, @Nullable Long blocks, Runnable check) {
    try (DecisionFeed feed = client.follow(keys.toArray(String[]::new))) {
      client.apply(market.specText());
      while (blocks == null || market.played() < blocks) {
        boolean isOnShow = blocks == null && played() > 0 && played() % BLOCKS_AT_ONCE == 0;
        long until = System.nanoTime() + (isOnShow ? READING_TIME.toNanos() : 0);
        Map<String, Decision> decisions = new HashMap<>();
        while (decisions.size() < keys.size() || System.nanoTime() - until < 0) {
          check.run();
          feed.next(Duration.ofMillis(100))
              .ifPresent(decision -> decisions.put(decision.learner(), decision));
        }
        playBlock(client, keys.stream().map(key -> requireNonNull(decisions.get(key))).toList());
      }
    }
  }

  @Override
  public long played() {
    return market.played();
  }

  @Override
  public void printScore(PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%nSales over %,d blocks%s:%n",
        played(),
        keys.size() == 1 ? "" : ", for the mean shop under the worst agent's plans");
    ResultView.printScores(Map.of(RivalName.POBGA, market.reward()), baselines(), false, out);
  }

  @Override
  public String scoreAsJson() {
    return ResultJson.ofDemo(spec, played(), market.reward(), baselines());
  }

  private Baselines baselines() {
    return Baselines.of(spec, market.hindsight());
  }

  private void playBlock(PobgaClient client, List<Decision> decisions) {
    long block = market.played();
    double[] meanDay =
        market.playBlock(
            decisions.stream().map(Demo::planOf).toList(),
            (seen, shop) -> send(client, decisions.get(shop), seen));
    long age = block % market.season();
    if (age == 0) {
      announce(market.isShifted(block));
    }
    if (age < 4 || (age + 1) % Math.max(1, market.season() / 10) == 0) {
      printBlock(decisions, meanDay);
    }
  }

  private void send(PobgaClient client, Decision decision, double[] seen) {
    Feedback feedback =
        spec.feedback().isOneNumber() ? Feedback.ofTotal(Vectors.sum(seen)) : Feedback.of(seen);
    if (spec.feedback().isOutcomes()) {
      client.sendRewards(decision.learner(), feedback.answering(decision));
    } else {
      client.sendObservation(decision.learner(), feedback.answering(decision));
    }
  }

  private void announce(boolean shifted) {
    print.accept("");
    print.accept(
        market.played() == 1
            ? "Most customers are in the north, and use search."
            : "The market shifts "
                + (shifted ? "to the south, and to video." : "back to northern search.")
                + " Nobody tells pobga.");
    print.accept("       -------- north --------   -------- south --------   -- sales a day --");
    row(
        List.of(
            "block",
            "search",
            "social",
            "video",
            "search",
            "social",
            "video",
            "pobga",
            "even",
            "at its cap",
            keys.size() > 1 ? "apart" : ""));
  }

  private void printBlock(List<Decision> decisions, double[] meanDay) {
    Model model = requireNonNull(spec.model());
    Decision decision = decisions.get(0);
    double[] plan = Demo.planOf(decision);
    List<Object> cells = new ArrayList<>(List.of(decision.block()));
    DoubleStream.concat(
            Arrays.stream(plan),
            DoubleStream.of(model.reward(plan, meanDay), model.reward(spec.set().even(), meanDay)))
        .forEach(amount -> cells.add(Math.round(amount)));
    cells.add(
        decision.binding().stream()
            .filter(limit -> limit.startsWith("group:"))
            .map(limit -> limit.substring("group:".length()))
            .collect(Collectors.joining(", ")));
    cells.add(keys.size() > 1 ? "%5d".formatted(Math.round(apart(decisions))) : "");
    row(cells);
  }

  private double apart(List<Decision> decisions) {
    List<double[]> plans = decisions.stream().map(Demo::planOf).toList();
    return IntStream.range(0, spec.items().size())
        .mapToObj(i -> plans.stream().mapToDouble(plan -> plan[i]).summaryStatistics())
        .mapToDouble(amounts -> amounts.getMax() - amounts.getMin())
        .max()
        .orElse(0);
  }

  private void row(List<?> cells) {
    print.accept(ROW.formatted(cells.toArray()).stripTrailing());
  }
}

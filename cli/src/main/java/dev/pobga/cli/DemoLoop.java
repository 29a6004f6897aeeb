package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.simulation.internal.AdMarket;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The demo's closed loop: take the decisions, let the market answer them, and tell what happened.
 */
final class DemoLoop {
  private static final long ENDLESS_SEASON = 100;
  private static final long ENDLESS_BLOCK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final String ROW = "%5s  %7s %7s %7s   %7s %7s %7s   %8s %8s  %-10s  %s";

  private final String specText;
  private final Spec spec;
  private final List<String> keys;
  private final Model model;
  private final Hindsight hindsight;
  private final AdMarket market;
  private final Consumer<String> narrator;
  private final boolean endless;
  private final long blocks;

  /** The blocks between shifts of the market. */
  private final long season;

  private final double[] rewards;
  private long played;

  DemoLoop(
      @Nullable Long blocks,
      int agents,
      FeedbackKind feedback,
      long seed,
      Consumer<String> narrator) {
    this.narrator = narrator;
    specText =
        AdMarket.SPEC
            + "feedback: "
            + feedback.key()
            + "\n"
            + (agents == 1 ? "" : "network: {agents: " + agents + "}\n");
    spec = SpecFile.parse("demo", specText).resolve();
    keys = spec.keys();
    model = requireNonNull(spec.model());
    hindsight = model.hindsight();
    market = new AdMarket(agents, seed);
    rewards = new double[agents];
    endless = blocks == null;
    this.blocks = blocks == null ? Long.MAX_VALUE : blocks;
    season = blocks == null ? ENDLESS_SEASON : blocks - blocks / 2;
  }

  void introduce() {
    narrator.accept(
        """
        A shop spends 1,000 a day on ads: search, social and video, in the north and the south.
        No region may take more than 700, and every channel saturates. Nobody knows which work best.
        After each block of %d days pobga reads the market's feedback from Kafka and publishes a plan.
        """
            .formatted(AdMarket.BLOCK));
    if (spec.feedback().isOutcomes()) {
      narrator.accept(
          """
          It sees only %s, so it jitters the plan a little and fits a curve to each channel.
          'pobga show' prints the curves.
          """
              .formatted(
                  spec.feedback() == FeedbackKind.TOTALS
                      ? "each day's total sales"
                      : "what each channel sold"));
    }
    if (keys.size() > 1) {
      narrator.accept(
          """
          This is a chain of %d such shops, with unlike customers, that wants one plan for them all.
          Each shop's agent sees only its own feedback, and shares its plan with its neighbours on a ring.
          Below is agent 1's plan; "apart" is the most that any two agents differ on a channel.
          """
              .formatted(keys.size()));
    }
  }

  /** Plays until the blocks run out or {@code check} throws. */
  void play(PobgaClient client, Runnable check) {
    try (DecisionFeed feed = client.follow(keys.toArray(String[]::new))) {
      client.apply(specText);
      while (played < blocks) {
        long started = System.nanoTime();
        Map<String, Decision> decisions = new HashMap<>();
        while (decisions.size() < keys.size()) {
          check.run();
          feed.next(Duration.ofMillis(100))
              .ifPresent(decision -> decisions.put(decision.learner(), decision));
        }
        playBlock(client, keys.stream().map(key -> requireNonNull(decisions.get(key))).toList());
        if (endless) {
          StopSignal.sleepUntil(started + ENDLESS_BLOCK_NANOS);
        }
      }
    }
  }

  private void playBlock(PobgaClient client, List<Decision> decisions) {
    boolean shifted = played / season % 2 == 1;
    // The model is linear in the observation, so the block's sum scores every plan at once.
    double[] whole = new double[spec.items().size()];
    for (int shop = 0; shop < keys.size(); shop++) {
      for (int day = 0; day < AdMarket.BLOCK; day++) {
        double[] observation = market.day(shop, shifted);
        Vectors.addScaled(whole, 1, observation);
        report(client, decisions.get(shop), observation);
      }
    }
    hindsight.add(whole);
    for (int shop = 0; shop < keys.size(); shop++) {
      rewards[shop] += model.reward(planOf(decisions.get(shop)), whole) / keys.size();
    }
    long age = played++ % season;
    if (age == 0) {
      announce(shifted);
    }
    if (age < 4 || (age + 1) % Math.max(1, season / 10) == 0) {
      Vectors.scale(whole, 1.0 / AdMarket.BLOCK / keys.size());
      tell(decisions, whole);
    }
  }

  private void report(PobgaClient client, Decision decision, double[] observation) {
    if (!spec.feedback().isOutcomes()) {
      client.sendObservation(decision.learner(), Feedback.of(observation).answering(decision));
      return;
    }
    double[] plan = planOf(decision);
    double[] sold =
        IntStream.range(0, plan.length)
            .mapToDouble(i -> spec.separable().earned(i, plan[i], observation[i]))
            .toArray();
    Feedback feedback =
        spec.feedback() == FeedbackKind.TOTALS
            ? Feedback.ofTotal(Vectors.sum(sold))
            : Feedback.of(sold);
    client.sendRewards(decision.learner(), feedback.answering(decision));
  }

  private static double[] planOf(Decision decision) {
    return decision.amounts().values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  private void announce(boolean shifted) {
    narrator.accept("");
    narrator.accept(
        played == 1
            ? "Most customers are in the north, and use search."
            : "The market shifts "
                + (shifted ? "to the south, and to video." : "back to northern search.")
                + " Nobody tells pobga.");
    narrator.accept("       -------- north --------   -------- south --------   -- sales a day --");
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

  private void tell(List<Decision> decisions, double[] meanDay) {
    Decision decision = decisions.get(0);
    double[] plan = planOf(decision);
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
    List<double[]> plans = decisions.stream().map(DemoLoop::planOf).toList();
    return IntStream.range(0, spec.items().size())
        .mapToObj(i -> plans.stream().mapToDouble(plan -> plan[i]).summaryStatistics())
        .mapToDouble(amounts -> amounts.getMax() - amounts.getMin())
        .max()
        .orElse(0);
  }

  private void row(List<?> cells) {
    narrator.accept(ROW.formatted(cells.toArray()).stripTrailing());
  }

  boolean hasBegun() {
    return played > 0;
  }

  /** The score so far, as the market saw it. */
  Score score() {
    return new Score(
        played, Arrays.stream(rewards).min().orElseThrow(), Baselines.of(spec, hindsight), spec);
  }

  /** What the learner or its worst agent earned, beside what fixed plans would have. */
  record Score(long blocks, double reward, Baselines yardstick, Spec spec) {
    Map<String, @Nullable Object> toJson() {
      return Json.object(
          "learner", spec.learner(),
          "rounds", blocks * AdMarket.BLOCK * spec.keys().size(),
          "best_fixed", yardstick.toJson(spec.items()),
          "even", yardstick.scoreOf(yardstick.even()),
          "results",
              List.of(
                  Json.object(
                      "name",
                      "pobga",
                      "reward",
                      reward,
                      "share",
                      yardstick.share(reward),
                      "blocks",
                      blocks)));
    }
  }
}

package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Channels whose curves the learner is not told. Each has a worth and a scale, drawn log-normally,
 * and there is one unit of budget for each.
 */
public final class Channels {
  /** How a channel's reward grows with its amount over its scale. */
  public enum Form {
    EXPONENTIAL,
    ROOT,
    KINKED;

    double at(double u) {
      return switch (this) {
        case EXPONENTIAL -> -StrictMath.expm1(-u);
        case ROOT -> Math.sqrt(u);
        case KINKED -> Math.min(u, 1);
      };
    }
  }

  private static final int GRAINS = 1000;

  private final Form form;
  private final double noise;
  private final Random random;
  private final List<Double> worths = new ArrayList<>();
  private final double[] scales;

  /**
   * Draws the channels.
   *
   * @param noise the standard deviation of a reward, as a share of it
   */
  public Channels(Form form, int items, double noise, long seed) {
    this.form = form;
    this.noise = noise;
    random = new Random(new SplittableRandom(seed).nextLong());
    scales = new double[items];
    for (int i = 0; i < items; i++) {
      worths.add(StrictMath.exp(random.nextGaussian()));
      scales[i] = StrictMath.exp(0.5 + 0.5 * random.nextGaussian());
    }
  }

  /** A spec with default settings. */
  public SpecFile spec(FeedbackKind feedback, int block) {
    return SpecFile.parse(
            "channels",
            "{learner: channels, set: {total: %d}, feedback: %s, algorithm: {block: %d}}"
                .formatted(scales.length, feedback.key(), block))
        .withItems(IntStream.rangeClosed(1, scales.length).mapToObj(i -> "item" + i).toList());
  }

  /** Gives each channel another's worth. */
  public void shuffle() {
    Collections.shuffle(worths, random);
  }

  /** What an amount earns on average. */
  public double mean(int item, double amount) {
    return worths.get(item) * form.at(amount / scales[item]);
  }

  public double mean(double[] plan) {
    return IntStream.range(0, plan.length).mapToDouble(i -> mean(i, plan[i])).sum();
  }

  /** What each channel earns in one round. */
  public double[] rewards(double[] plan) {
    return IntStream.range(0, plan.length)
        .mapToDouble(i -> mean(i, plan[i]) * (1 + noise * random.nextGaussian()))
        .toArray();
  }

  /** Answers so many of a learner's plans promptly, and returns each one's share of the best. */
  public double[] play(Learner learner, int blocks) {
    double best = best();
    double[] shares = new double[blocks];
    for (int block = 0; block < blocks; block++) {
      double[] plan = learner.plan();
      shares[block] = mean(plan) / best;
      for (int n = 0; n < learner.spec().algorithm().block(); n++) {
        double[] rewards = rewards(plan);
        learner.accept(
            learner.spec().feedback().isOneNumber()
                ? Event.ofTotal(Vectors.sum(rewards))
                : Event.of(rewards),
            0);
      }
    }
    return shares;
  }

  /** A log of spend and rewards, with a varied plan for each block, and the spec that reads it. */
  public Playback history(int blocks, int block) {
    List<Round> rounds = new ArrayList<>();
    for (int b = 0; b < blocks; b++) {
      double[] plan = variedPlan();
      Stream.generate(() -> new Round(rewards(plan), plan, null, null, 1))
          .limit(block)
          .forEach(rounds::add);
    }
    SpecFile spec = spec(FeedbackKind.REWARDS, block);
    List<String> items = requireNonNull(spec.items());
    return Playback.of(spec.with("log.spent", items), new ListLog(items, rounds));
  }

  /** A plan that spends the budget, as a team might have chosen it from week to week. */
  private double[] variedPlan() {
    double[] plan =
        DoubleStream.generate(() -> Sites.noise(random, 0.7)).limit(scales.length).toArray();
    Vectors.scale(plan, scales.length / Vectors.sum(plan));
    return plan;
  }

  /** The most that a plan can earn on average, found by handing out the budget grain by grain. */
  public double best() {
    double[] plan = new double[scales.length];
    double grain = 1.0 / GRAINS;
    Ranking ranking = new Ranking(plan.length);
    IntStream.range(0, plan.length).forEach(i -> ranking.add(i, mean(i, grain)));
    for (int n = 0; n < GRAINS * plan.length; n++) {
      int i = ranking.take();
      plan[i] += grain;
      ranking.add(i, mean(i, plan[i] + grain) - mean(i, plan[i]));
    }
    return mean(plan);
  }
}

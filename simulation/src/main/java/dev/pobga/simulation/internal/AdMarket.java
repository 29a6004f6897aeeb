package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The demo's world: three advertising channels in each of two regions. Customers start out in the
 * north and on search; after a shift they are in the south and on video. It keeps the score of the
 * plans that are played in it.
 */
public final class AdMarket {
  /** The days in a block. */
  public static final int BLOCK = 5;

  private static final String SPEC =
      """
      learner: demo
      description: A shop splits each day's ad budget over three channels in two regions, and earns sales.
      items: [north-search, north-social, north-video, south-search, south-social, south-video]
      set:
        total: 1000
        spend: exactly
        groups:
          - {name: north, items: [north-search, north-social, north-video], max: 700}
          - {name: south, items: [south-search, south-social, south-video], max: 700}
      reward: {model: saturation, scale: 250}
      algorithm: {block: %d}
      """
          .formatted(BLOCK);

  private static final double[] BEFORE = {3600, 1700, 600, 800, 450, 250};
  private static final double[] AFTER = {700, 400, 650, 450, 1500, 3700};
  private static final double NOISE = 0.3;
  private static final double TASTES = 0.6;

  /** The blocks between shifts of a market that runs without end. */
  private static final long ENDLESS_SEASON = 100;

  private final Random random;
  private final String specText;
  private final Spec spec;
  private final Model model;
  private final Hindsight hindsight;

  /** The blocks between shifts. */
  private final long season;

  /** How far each shop's customers differ from the market's, by channel. */
  private final double[][] tastes;

  private final double[] rewards;
  private long played;

  /** A market that shifts halfway through its blocks, or again and again if they are null. */
  public AdMarket(int shops, FeedbackKind feedback, @Nullable Long blocks, long seed) {
    String network = shops == 1 ? "" : "network: {agents: " + shops + "}\n";
    specText = SPEC + "feedback: " + feedback.key() + "\n" + network;
    spec = SpecFile.parse("demo", specText).resolve();
    model = requireNonNull(spec.model());
    hindsight = model.hindsight();
    season = blocks == null ? ENDLESS_SEASON : blocks - blocks / 2;
    rewards = new double[shops];
    random = new Random(seed);
    tastes = new double[shops][BEFORE.length];
    for (double[] shop : tastes) {
      Arrays.setAll(shop, i -> shops == 1 ? 1 : Sites.noise(random, TASTES));
    }
  }

  /**
   * Plays a block of each shop's plan, and returns the mean day's observation.
   *
   * @param feedback takes what the spec lets a shop's learner see of each day, with the shop
   */
  public double[] playBlock(List<double[]> plans, ObjIntConsumer<double[]> feedback) {
    // The model is linear in the observation, so the block's sum scores every plan at once.
    double[] whole = new double[BEFORE.length];
    for (int shop = 0; shop < rewards.length; shop++) {
      for (int day = 0; day < BLOCK; day++) {
        double[] observation = day(shop, isShifted(played));
        Vectors.addScaled(whole, 1, observation);
        feedback.accept(
            spec.feedback().isOutcomes() ? sold(plans.get(shop), observation) : observation, shop);
      }
    }
    hindsight.add(whole);
    Arrays.setAll(rewards, s -> rewards[s] + model.reward(plans.get(s), whole) / rewards.length);
    played++;
    Vectors.scale(whole, 1.0 / BLOCK / rewards.length);
    return whole;
  }

  private double[] sold(double[] plan, double[] observation) {
    return IntStream.range(0, plan.length)
        .mapToDouble(i -> spec.separable().earned(i, plan[i], observation[i]))
        .toArray();
  }

  /** Whether the market is shifted in a block, counted from 0. */
  public boolean isShifted(long block) {
    return block / season % 2 == 1;
  }

  public String specText() {
    return specText;
  }

  public Spec spec() {
    return spec;
  }

  public long season() {
    return season;
  }

  /** How many blocks have been played. */
  public long played() {
    return played;
  }

  /** What the learner, or its worst agent, has earned for the mean shop. */
  public double reward() {
    return Arrays.stream(rewards).min().orElseThrow();
  }

  /** The blocks so far, on which fixed plans can be scored. */
  public Hindsight hindsight() {
    return hindsight;
  }

  /** One day's observation at a shop: what each channel would sell with unlimited spend. */
  private double[] day(int shop, boolean shifted) {
    double[] means = shifted ? AFTER : BEFORE;
    return IntStream.range(0, means.length)
        .mapToDouble(i -> means[i] * tastes[shop][i] * Sites.noise(random, NOISE))
        .toArray();
  }
}

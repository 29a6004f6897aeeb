package dev.pobga.replay.internal.report;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.PlanSink;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The plans of a replay, summarised as they are played: their mean in each bucket, how far agents
 * disagree, and which limits they touch.
 */
public final class PlanHistory implements PlanSink {
  private static final int BUCKETS = 200;

  /** Fewer buckets are kept where there would be more amounts than this. */
  private static final int MAX_AMOUNTS = 1_000_000;

  /** Limits are looked for at this many evenly spaced rounds, as naming them is slow. */
  static final int SAMPLES = 1000;

  private final Spec spec;
  private final Buckets buckets;
  private final Buckets samples;
  private final double[][] latest;
  private final double[] mean;
  private final double[][] amounts;
  private final double[] furthest;
  private final double[] typical;
  private final Map<String, Integer> touched = new LinkedHashMap<>();

  /** The spec under the limits of the latest plans. */
  private Spec limited;

  private long block;
  private long pending;
  private long played;
  private int sampled;

  public PlanHistory(Spec spec, long rounds) {
    this.spec = spec;
    limited = spec;
    int items = spec.items().size();
    buckets = Buckets.of(rounds, Math.min(BUCKETS, MAX_AMOUNTS / items));
    samples = Buckets.of(rounds, SAMPLES);
    latest = new double[spec.keys().size()][items];
    mean = new double[items];
    amounts = new double[buckets.count()][items];
    furthest = new double[buckets.count()];
    typical = new double[buckets.count()];
    // An agent with no rounds reports no plan.
    double[] start = start();
    Arrays.setAll(latest, a -> start.clone());
  }

  @Override
  public void accept(long number, long rounds, int agent, double[] plan) {
    if (number != block) {
      endBlock();
      block = number;
    }
    System.arraycopy(plan, 0, latest[agent], 0, plan.length);
    pending = Math.max(pending, rounds);
  }

  @Override
  public void starts(ScheduledRound round) {
    endBlock();
    limited = round.spec();
  }

  /**
   * Takes the spec under the limits of the plan that follows the log, once the last block has
   * ended.
   */
  public void endsUnder(Spec next) {
    limited = next;
  }

  /** Takes in the block that all agents have now reported. */
  public void endBlock() {
    Arrays.fill(mean, 0);
    for (double[] plan : latest) {
      Vectors.addScaled(mean, 1.0 / latest.length, plan);
    }
    double most = 0;
    double sum = 0;
    for (int a = 0; latest.length > 1 && a < latest.length; a++) {
      double apart = apart(latest[a], mean);
      most = Math.max(most, apart);
      sum += apart;
    }
    long end = played + pending;
    while (played < end) {
      int b = buckets.holding(played);
      long rounds = Math.min(end, buckets.end(b)) - played;
      double weight = rounds / (double) buckets.size(b);
      Vectors.addScaled(amounts[b], weight, mean);
      furthest[b] += weight * most;
      typical[b] += weight * sum / latest.length;
      played += rounds;
    }
    for (; sampled < samples.count() && samples.end(sampled) <= end; sampled++) {
      binding(latest[sampled % latest.length])
          .forEach(name -> touched.merge(name, 1, Integer::sum));
    }
    pending = 0;
  }

  /** The share of one plan that would have to move to make the other, from 0 to 1. */
  private static double apart(double[] a, double[] b) {
    double moved = 0;
    double size = 0;
    for (int i = 0; i < a.length; i++) {
      moved += Math.abs(a[i] - b[i]);
      size += Math.abs(a[i]) + Math.abs(b[i]);
    }
    return size > 0 ? moved / size : 0;
  }

  /** The limits that a plan touches, named as in a decision. */
  List<String> binding(double[] plan) {
    PublishedPlans published = new PublishedPlans(plan, plan, new double[0], false);
    return Explanation.of(limited, published, new double[plan.length]).binding();
  }

  /** The share of rounds in which each limit was touched, largest first. */
  Map<String, Double> limits() {
    Map<String, Double> shares = new LinkedHashMap<>();
    touched.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .forEach(limit -> shares.put(limit.getKey(), limit.getValue() / (double) sampled));
    return shares;
  }

  Spec spec() {
    return spec;
  }

  double[] start() {
    return new PlanPublisher(spec, spec.learner()).plain(spec.algorithm().start());
  }

  public Buckets buckets() {
    return buckets;
  }

  /** An item's mean amount in each bucket, over all agents. */
  double[] amounts(int item) {
    return Arrays.stream(amounts).mapToDouble(plan -> plan[item]).toArray();
  }

  /** By bucket, how far the furthest agent was from the agents' mean plan. */
  double[] furthest() {
    return furthest;
  }

  /** The same on average over the agents. */
  double[] typical() {
    return typical;
  }
}

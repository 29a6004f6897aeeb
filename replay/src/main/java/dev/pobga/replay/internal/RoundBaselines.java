package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.publish.LastPlans;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.hindsight.Foresight;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The baselines on a model that is the same in every round. */
public final class RoundBaselines implements RoundScores {

  private static final int START = 0;
  private static final int EVEN = 1;
  private static final int FORESIGHT = 2;

  private final Playback playback;
  private final Spec spec;
  private final Model model;
  private final RewardModel net;
  private final boolean startsEven;
  private final double[] sums = new double[COUNT];

  /** The last round that was added, and the fixed plans under its limits. */
  private @Nullable ScheduledRound last;

  private double[] start = {};
  private double[] even = {};
  private boolean limitsDiffer;

  /** {@code model} is the spec's, or curves that were fitted to its log. */
  public RoundBaselines(Playback playback, Model model) {
    this.playback = playback;
    this.model = model;
    spec = playback.spec();
    net = Scorer.net(model, spec);
    startsEven = Arrays.equals(spec.algorithm().start(), spec.set().even());
  }

  /** A plan of the spec's own set, fitted to a round's limits in nearly the same proportions. */
  public static double[] within(Spec limited, Spec own, double[] plan) {
    if (limited.set().equals(own.set())) {
      return plan;
    }
    boolean spendsAll = own.spendExactly() || LastPlans.spendsAll(own.set(), plan);
    return limited.set().scaleInto(plan, spendsAll);
  }

  /** The spec's start under a round's limits. An even start stays even. */
  public static double[] start(Spec limited, Spec own) {
    double[] start = own.algorithm().start();
    return Arrays.equals(start, own.set().even())
        ? limited.set().even()
        : within(limited, own, start);
  }

  @Override
  public double[] add(ScheduledRound next) {
    if (last == null || !last.limits().isSameAs(next.limits())) {
      limitsDiffer = last != null;
      PlanPublisher publisher = new PlanPublisher(next.spec(), spec.learner());
      even = publisher.plain(next.spec().set().even());
      start = startsEven ? even : publisher.plain(start(next.spec(), spec));
    }
    last = next;
    double[] values = next.round().values();
    double[] earned = {
      reward(start, values),
      reward(even, values),
      reward(Foresight.plan(next.spec(), model, values), values)
    };
    Vectors.addScaled(sums, 1, earned);
    return earned;
  }

  private double reward(double[] plan, double[] observation) {
    return net.reward(plan, spec.model() == null ? plan : observation);
  }

  /** A best fixed plan needs limits that never differ. */
  @Override
  public Baselines total() {
    if (limitsDiffer) {
      return new Baselines(
          new double[0], Double.NaN, Double.NaN, sums[EVEN], sums[START], sums[FORESIGHT]);
    }
    Hindsight rounds = Baselines.hindsight(model, playback);
    playback.log().forEach(round -> rounds.add(round.values()));
    Baselines fixed = Baselines.of(requireNonNull(last).spec(), rounds);
    return new Baselines(
        fixed.plan(), fixed.reward(), fixed.upperBound(), sums[EVEN], sums[START], sums[FORESIGHT]);
  }
}

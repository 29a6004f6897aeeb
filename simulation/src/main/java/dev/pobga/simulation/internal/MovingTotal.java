package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.SimulatedFeedback;
import dev.pobga.spec.internal.SpecFile;
import java.util.DoubleSummaryStatistics;
import java.util.Random;

/** One saturation site with 20 items, whose learner's total can be changed as it runs. */
public final class MovingTotal {
  private static final double USUAL = 10;

  private final Sites site;
  private final SpecFile file;
  private final Hindsight mean;
  private final Random random;
  private Learner learner;

  /** Rewards come ten to a block, and observations one. */
  public MovingTotal(FeedbackKind feedback, long seed) {
    site = new Sites(1, 20, 1, seed);
    file =
        site.spec()
            .with("network", null)
            .with("feedback", feedback.key())
            .with("algorithm.block", feedback.isOutcomes() ? "10" : "1");
    learner = Learner.inMemory(withTotal(USUAL), "seed" + seed, null);
    mean = requireNonNull(learner.spec().model()).hindsight();
    mean.add(site.whole());
    random = new Random(seed);
  }

  private Spec withTotal(double total) {
    return file.with("set.total", Double.toString(total)).resolve();
  }

  private double bestFor(Spec spec) {
    return mean.reward(mean.solve(spec.set()).plan());
  }

  private void playBlock() {
    PlanInForce inForce = PlanInForce.of(learner);
    for (int n = 0; n < learner.spec().algorithm().block(); n++) {
      learner.accept(SimulatedFeedback.to(learner.spec(), inForce, site.observe(0)), 0);
    }
  }

  /**
   * The reward over that of the best plan for each total, as it moves by up to 30% every 10 blocks.
   */
  public double shareOver(int blocks) {
    double earned = 0;
    double best = 0;
    for (int block = 1; block <= blocks; block++) {
      earned += mean.reward(learner.plan());
      best += bestFor(learner.spec());
      playBlock();
      if (block % 10 == 0) {
        double total = learner.spec().set().total() * random.nextDouble(0.7, 1.3);
        learner.accept(
            new Input.Revision(withTotal(Vectors.clamp(total, USUAL / 4, USUAL * 4))), 0);
      }
    }
    return earned / best;
  }

  /**
   * The reported worth of one more unit over the true one, in blocks 401 to 500 of a steady total.
   */
  public DoubleSummaryStatistics settledWorths() {
    double truth = (bestFor(withTotal(USUAL + 1e-4)) - bestFor(withTotal(USUAL))) / 1e-4;
    DoubleSummaryStatistics worths = new DoubleSummaryStatistics();
    for (int block = 1; block <= 500; block++) {
      playBlock();
      if (block > 400) {
        worths.accept(learner.decision().explanation().worth() / truth);
      }
    }
    return worths;
  }
}

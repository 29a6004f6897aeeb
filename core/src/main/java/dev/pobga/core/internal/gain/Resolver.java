package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.advice.BestPlan;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Saturation;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rival that plays the best plan for the rounds of the last few blocks, as replay's {@code
 * rolling} does.
 */
final class Resolver {
  private static final int BLOCKS = 28;

  /** Storing and sorting the events of larger blocks would cost more than learning from them. */
  private static final int MAX_BLOCK = 10;

  private static final int MAX_NUMBERS_A_BLOCK = 2000;

  /** An item that sold out is taken to have been wanted this many times as much as it sold. */
  private static final double SOLD_OUT_FACTOR = 1.25;

  /** It is also raised by this share of an even split, so that an item with nothing can return. */
  private static final double SOLD_OUT_SHARE = 0.01;

  private final Spec spec;
  private final int window;
  private final ResolverRounds rounds;

  /** False if every round is known to have a value for every item. */
  private boolean hasUnseen = true;

  Resolver(Spec spec, Pages pages) {
    this.spec = spec;
    rounds = new ResolverRounds(spec.items(), pages);
    window = BLOCKS * Math.min(MAX_BLOCK, roundsInBlock(spec));
  }

  private static int roundsInBlock(Spec spec) {
    return spec.algorithm().every() == null ? spec.algorithm().block() : 1;
  }

  /** Why a learner of this spec has no re-solver, or null if it has one. */
  static @Nullable String whyLeftOut(Spec spec) {
    String lead = "The re-solver is left out, because it would cost more than the learner ";
    if (roundsInBlock(spec) > MAX_BLOCK) {
      return lead + "with blocks of more than " + MAX_BLOCK + " events.";
    }
    if (spec.forecast() != null) {
      // The learner's own advisers solve such a problem several times a round.
      return null;
    }
    if ((long) roundsInBlock(spec) * spec.items().size() > MAX_NUMBERS_A_BLOCK) {
      return lead + "with so many items.";
    }
    boolean isQuick =
        spec.set() instanceof Budget
            && !spec.allowed().needsSearch(spec.set())
            && (spec.model() instanceof Demand || spec.model() instanceof Saturation);
    return isQuick ? null : lead + "with this set and model.";
  }

  boolean isFull() {
    return rounds.size() >= window;
  }

  /**
   * Takes a round, in place of any earlier report of it.
   *
   * @param stock what each item had, which shows a sell-out
   */
  void observe(long round, double[] values, double[] stock, PlanSet set) {
    if (isFull() && round < rounds.first()) {
      return;
    }
    double[] seen = values.clone();
    int unseen = 0;
    for (int i = 0; i < seen.length; i++) {
      if (set.upper()[i] == 0 && (seen[i] == 0 || spec.censored())) {
        seen[i] = Double.NaN;
      } else if (spec.censored() && RivalPlans.soldOut(seen[i], stock[i])) {
        seen[i] =
            SOLD_OUT_FACTOR * seen[i] + SOLD_OUT_SHARE * set.total() / seen.length / set.cost()[i];
      }
      unseen += Double.isNaN(seen[i]) ? 1 : 0;
    }
    if (unseen < seen.length) {
      hasUnseen |= unseen > 0;
      rounds.put(round, seen);
      keepLast(window);
    }
  }

  void keepLast(int count) {
    rounds.keepLast(count);
  }

  /** The plan for a round with these limits, or null until a round has been seen. */
  double @Nullable [] plan(Spec limited) {
    return rounds.size() == 0
        ? null
        : new PlanPublisher(limited, spec.learner())
            .plain(BestPlan.forScenarios(limited, scenarios()));
  }

  /** The rounds, with an item's mean over the others where it was not seen. */
  private List<double[]> scenarios() {
    List<double[]> scenarios = rounds.all();
    if (!hasUnseen) {
      return scenarios;
    }
    double[] sums = new double[spec.items().size()];
    int[] counts = new int[sums.length];
    for (double[] seen : scenarios) {
      for (int i = 0; i < sums.length; i++) {
        if (!Double.isNaN(seen[i])) {
          sums[i] += seen[i];
          counts[i]++;
        }
      }
    }
    hasUnseen = Arrays.stream(counts).anyMatch(count -> count < scenarios.size());
    scenarios.replaceAll(double[]::clone);
    for (int i = 0; i < sums.length; i++) {
      for (int k = 0; counts[i] < scenarios.size() && k < scenarios.size(); k++) {
        double[] scenario = scenarios.get(k);
        scenario[i] = Double.isNaN(scenario[i]) ? sums[i] / Math.max(1, counts[i]) : scenario[i];
      }
    }
    return scenarios;
  }

  void save() {
    rounds.save();
  }

  long heapBytes() {
    return rounds.heapBytes();
  }

  void transfer(Transfer io) {
    rounds.transfer(io);
  }
}

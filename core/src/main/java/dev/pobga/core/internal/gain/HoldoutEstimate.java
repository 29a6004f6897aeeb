package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.state.Transfer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The gain over the start, from rounds that were each held out with a known chance p.
 *
 * <p>Let m be the {@link Baseline}'s guess at what the start earns in a round, and y what the round
 * earned. The start's earnings are estimated as m, plus (y - m) / p if the round was held out. That
 * has the right mean whatever m is, since m was fixed without knowledge of the draw. The gain is
 * all that was earned less the sum of those estimates, so it is net of what the holdout cost.
 */
final class HoldoutEstimate {
  /** Rounds only teach the baseline until it has seen this many, and each phase's worth. */
  private static final int FIRST_ROUNDS = 7;

  /** The interval is tightest after about eight times this many holdout rounds. */
  private static final double MIXTURE_HOLDOUTS = 3;

  private Baseline baseline = new Baseline();
  private long rounds;
  private long holdoutRounds;
  private double earned;
  private double gain;

  /** How many draws held a plan out, and how many were expected to. */
  private long holdouts;

  private double expectedHoldouts;

  // Two estimates of the error's variance. The first is unbiased, and rests on the holdout rounds
  // alone. The second takes every round's miss, and so sees rare outcomes that the holdout has not.
  private double varianceFromHoldouts;
  private double varianceFromAll;

  /** Takes a plan's final outcome. Plans must come in the order in which they were played. */
  void add(PlayedPlan plan, int phase, int phases) {
    double each = plan.earned / plan.rounds;
    double p = plan.chance;
    if (p > 0 && baseline.rounds() >= Math.max(FIRST_ROUNDS, phases)) {
      double overStart = plan.earned - plan.rounds * baseline.ofStart(phase);
      double miss = plan.heldOut ? overStart : plan.earned - plan.rounds * baseline.ofPlan(phase);
      double variance = miss * miss * (1 - p) / p;
      rounds += plan.rounds;
      earned += plan.earned;
      gain += plan.heldOut ? overStart * (1 - 1 / p) : overStart;
      expectedHoldouts += p;
      varianceFromAll += variance;
      if (plan.heldOut) {
        holdouts++;
        holdoutRounds += plan.rounds;
        varianceFromHoldouts += variance / p;
      }
    }
    if (plan.heldOut) {
      baseline.addHoldout(phase, each);
    } else {
      baseline.addPlan(phase, each);
    }
  }

  /** Starts the guesses afresh, for rounds of another length. */
  void forgetBaseline() {
    baseline = new Baseline();
  }

  HoldoutEstimate copy() {
    HoldoutEstimate copy = new HoldoutEstimate();
    copy.transfer(Transfer.loader(Transfer.save(this::transfer)));
    return copy;
  }

  /** Null until a round has been counted. */
  @Nullable Gain toGain(String round, @Nullable String note) {
    if (rounds == 0) {
      return null;
    }
    // Fewer holdouts than were expected must not pass for less variance.
    double shortfall = Math.max(1, expectedHoldouts / Math.max(1, holdouts));
    double variance = Math.max(varianceFromAll, shortfall * varianceFromHoldouts);
    Spread spread = new Spread(variance, variance * MIXTURE_HOLDOUTS / expectedHoldouts, holdouts);
    Gain.Against start = Gain.Against.of(earned, gain, spread.radius(1), Double.NaN);
    return new Gain(
            Gain.HOLDOUT,
            1,
            rounds,
            0,
            holdoutRounds,
            earned,
            false,
            Map.of(Gain.START, start),
            spread,
            "",
            note)
        .described(round);
  }

  void transfer(Transfer io) {
    baseline.transfer(io);
    rounds = io.whole(rounds);
    holdoutRounds = io.whole(holdoutRounds);
    earned = io.number(earned);
    gain = io.number(gain);
    holdouts = io.whole(holdouts);
    expectedHoldouts = io.number(expectedHoldouts);
    varianceFromHoldouts = io.number(varianceFromHoldouts);
    varianceFromAll = io.number(varianceFromAll);
  }
}

package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sums of some scored rounds. Arrays follow {@link Gain#RIVALS}. */
final class Tally {
  static final int START = 0;
  static final int EVEN = 1;
  static final int RESOLVER = 2;

  long rounds;
  long shadowRounds;
  double earned;

  /** The least that the gain over each rival can be. */
  final double[] gain = new double[3];

  /** How much greater it may be, where a sell-out hid the demand. */
  final double[] unknown = new double[3];

  /** Adds other rounds, unless their figures have overflowed. */
  void add(Tally other) {
    if (Double.isFinite(other.earned + Vectors.sum(other.gain) + Vectors.sum(other.unknown))) {
      rounds += other.rounds;
      shadowRounds += other.shadowRounds;
      earned += other.earned;
      Vectors.addScaled(gain, 1, other.gain);
      Vectors.addScaled(unknown, 1, other.unknown);
    }
  }

  Tally copy() {
    Tally copy = new Tally();
    copy.add(this);
    return copy;
  }

  /** The gain over the first few rivals, or null if no round has been scored. */
  @Nullable Gain toGain(String method, int rivals, String round, @Nullable String note) {
    if (rounds == 0) {
      return null;
    }
    boolean lowerBound = Vectors.sum(unknown) > 0;
    Map<String, Gain.Against> against = new LinkedHashMap<>();
    for (int r = 0; r < rivals; r++) {
      against.put(
          Gain.RIVALS.get(r),
          Gain.Against.of(
              earned, gain[r], Double.NaN, lowerBound ? gain[r] + unknown[r] : Double.NaN));
    }
    return new Gain(method, 1, rounds, shadowRounds, 0, earned, lowerBound, against, null, "", note)
        .described(round);
  }

  void transfer(Transfer io) {
    rounds = io.whole(rounds);
    shadowRounds = io.whole(shadowRounds);
    earned = io.number(earned);
    io.numbers(gain);
    io.numbers(unknown);
  }
}

package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.state.Transfer;

/** How one plan was chosen and what it earned: a period's plan, or without a calendar a block's. */
final class PlayedPlan {
  /** The chance that it had of being held out; 0 if it is no part of the measurement. */
  double chance;

  boolean heldOut;
  boolean shadow;

  /** How much more a round the curves expected of it than of each rival; NaN without curves. */
  double overStart = Double.NaN;

  double overEven = Double.NaN;

  /** How many of its rounds have been reported, and what they earned less any charge. */
  long rounds;

  double earned;

  /** Whether its last report was made before its outcome had stopped growing. */
  boolean isYoung;

  /** The same choice, with nothing reported. */
  PlayedPlan unreported() {
    PlayedPlan copy = new PlayedPlan();
    copy.chance = chance;
    copy.heldOut = heldOut;
    copy.shadow = shadow;
    copy.overStart = overStart;
    copy.overEven = overEven;
    return copy;
  }

  /** Its score on the curves. In shadow mode the start was played, and the proposal is scored. */
  Tally modelled() {
    Tally tally = new Tally();
    tally.rounds = rounds;
    tally.shadowRounds = shadow ? rounds : 0;
    tally.earned = earned + (shadow ? rounds * overStart : 0);
    tally.gain[Tally.START] = rounds * overStart;
    tally.gain[Tally.EVEN] = rounds * overEven;
    return tally;
  }

  void transfer(Transfer io) {
    chance = io.number(chance);
    heldOut = io.flag(heldOut);
    shadow = io.flag(shadow);
    overStart = io.number(overStart);
    overEven = io.number(overEven);
    rounds = io.whole(rounds);
    earned = io.number(earned);
    isYoung = io.flag(isYoung);
  }
}

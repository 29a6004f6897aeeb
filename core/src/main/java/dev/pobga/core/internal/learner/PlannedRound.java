package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round's decision and what it rests on, kept until that round has been played and learnt from.
 */
final class PlannedRound {
  final OpenBlock decision;

  /** How many events had been used when it was made. */
  long events;

  /** The total that {@code pace} gave the round, or NaN if the set's own or an outlook's stands. */
  double total = Double.NaN;

  @Nullable Pacing pacing;
  List<String> warnings = new ArrayList<>();

  /** What the advisers gave, where demand is forecast. */
  @Nullable Advice advice;

  /** What the curves say of the plan, where it was solved on them. */
  @Nullable CurveReading reading;

  /** An empty one to load into. */
  PlannedRound(int items) {
    this(new OpenBlock(items), 0);
  }

  PlannedRound(OpenBlock decision, long events) {
    this.decision = decision;
    this.events = events;
  }

  /** Moves the first fields alone, which is all that a reader of the plan needs. */
  void transferDecision(Transfer io) {
    decision.transferDecision(io);
    events = io.whole(events);
    total = io.number(total);
  }

  void transfer(Transfer io) {
    transferDecision(io);
    int items = decision.plan().length;
    warnings = io.texts(warnings);
    if (io.flag(pacing != null)) {
      pacing = requireNonNullElse(pacing, Pacing.BLANK).transfer(io);
    }
    if (io.flag(advice != null)) {
      advice = advice == null ? new Advice(items) : advice;
      advice.transfer(io);
    }
    if (io.flag(reading != null)) {
      reading = reading == null ? new CurveReading(items) : reading;
      reading.transfer(io);
    }
  }
}

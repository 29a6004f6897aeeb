package dev.pobga.replay.internal;

import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.OrderedTasks;
import dev.pobga.logs.internal.playback.Playback;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Finds a replay's {@link Baselines}. They do not depend on the learner, so on a long log of demand
 * another core finds them from its own readings while the learner plays. The result is the same.
 */
final class FixedPlanSearch {
  /** With fewer amounts than this, the other core is still busy compiling. */
  private static final long MANY_AMOUNTS = 1 << 20;

  private final Spec spec;
  private final Hindsight rounds;
  private final @Nullable Future<Baselines> onOtherCore;

  FixedPlanSearch(Model model, Playback playback) {
    this(
        model,
        playback,
        playback.amounts() >= MANY_AMOUNTS && Runtime.getRuntime().availableProcessors() > 1);
  }

  FixedPlanSearch(Model model, Playback playback, boolean mayUseOtherCore) {
    spec = playback.spec();
    rounds = Baselines.hindsight(model, playback);
    // Other models and sets may be a user's own, which two threads could not safely share.
    boolean shareable = model instanceof Demand && spec.set() instanceof Budget;
    onOtherCore = mayUseOtherCore && shareable ? OrderedTasks.start(() -> search(playback)) : null;
  }

  private Baselines search(Playback playback) {
    playback.forEachRound(next -> rounds.add(next.round().values()));
    return Baselines.of(spec, rounds);
  }

  /** Takes each of the playback's rounds as it is played. */
  void add(double[] observation) {
    if (onOtherCore == null) {
      rounds.add(observation);
    }
  }

  /** The baselines, once every round has been added. */
  Baselines result() {
    return onOtherCore == null ? Baselines.of(spec, rounds) : OrderedTasks.resultOf(onOtherCore);
  }
}

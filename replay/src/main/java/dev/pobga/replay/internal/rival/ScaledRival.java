package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.RoundBaselines;
import org.jspecify.annotations.Nullable;

/** A rival that knows only the spec's own set, whose point is scaled to each round's limits. */
final class ScaledRival implements ScheduledRival {
  private final Spec spec;
  private final Rival rival;
  private long rounds;

  ScaledRival(Spec spec, Rival rival) {
    this.spec = spec;
    this.rival = rival;
  }

  @Override
  public double[] point(long round, Spec limited) {
    return RoundBaselines.within(limited, spec, rival.point(0));
  }

  @Override
  public void observe(ScheduledRound round, double[] plan) {
    rival.observe(0, round.round().values());
    if (++rounds % rival.block() == 0) {
      rival.endBlock();
    }
  }

  @Override
  public @Nullable String note() {
    return rival.note();
  }
}

package dev.pobga.replay.internal.rival;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.advice.BestPlan;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nightly optimiser: plays the best fixed plan of the last few blocks. */
final class Rolling implements Rival {
  private static final int MAX_SOLVES = 100_000;

  private final Spec spec;
  private final long kept;
  private final long blocksPerSolve;
  private final Deque<double[]> recent = new ArrayDeque<>();
  private double[] plan;
  private long blocks;

  Rolling(RivalSettings settings) {
    spec = settings.spec();
    kept = (long) settings.window() * spec.algorithm().block();
    blocksPerSolve =
        1 + Math.max(0, settings.horizon() / spec.algorithm().block() - 1) / MAX_SOLVES;
    plan = spec.algorithm().start();
  }

  @Override
  public int block() {
    return spec.algorithm().block();
  }

  @Override
  public double[] point(int agent) {
    return plan;
  }

  @Override
  public void observe(int agent, double[] observation) {
    recent.add(observation.clone());
    if (recent.size() > kept) {
      recent.remove();
    }
  }

  @Override
  public void endBlock() {
    if (blocks++ % blocksPerSolve != 0) {
      return;
    }
    if (spec.objective() != null) {
      plan = BestPlan.forScenarios(spec, List.copyOf(recent));
    } else {
      Hindsight rounds = requireNonNull(spec.model()).hindsight();
      recent.forEach(rounds::add);
      plan = rounds.goodPlan(spec.set());
    }
  }

  @Override
  public @Nullable String note() {
    return blocksPerSolve == 1
        ? null
        : "The log is long, so it solves once in %d blocks.".formatted(blocksPerSolve);
  }
}

package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.publish.PlanCheck;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an operator's controls have left in a learner. One that has had none stores nothing. */
final class Controls {
  private static final String FITTED =
      "the held plan breaks this round's limits, and was fitted to them";

  private final ItemPages pages;
  private final double[] held;
  private boolean paused;

  /**
   * How far block numbers have jumped so as not to be used twice. Random draws leave the jumps out,
   * and so go on as they would have.
   */
  private long skipped;

  Controls(Spec spec, Pages pages) {
    this.pages = new ItemPages(pages, Pages.Kind.CONTROLS, spec.items());
    held = new double[spec.items().size()];
    this.pages.read(0, this::transfer);
  }

  /** The plan that is held, or null if the learner is not paused. Callers must not change it. */
  double @Nullable [] held() {
    return paused ? held : null;
  }

  /** Null ends a pause. */
  void hold(double @Nullable [] plan) {
    if (paused || plan != null) {
      paused = plan != null;
      Vectors.copy(plan == null ? new double[held.length] : plan, held);
      pages.write(0, this::transfer);
    }
  }

  /** The number from which a block's random draws are made. */
  long draw(long block) {
    return block - skipped;
  }

  void skip(long blocks) {
    skipped += blocks;
    pages.write(0, this::transfer);
  }

  /** What is published in place of the learner's own plans, under a round's limits. */
  PublishedPlans over(PublishedPlans own, Spec limited, String key) {
    if (!paused) {
      return own;
    }
    double[] plan =
        PlanCheck.fault(limited, held) == null
            ? held.clone()
            : new PlanPublisher(limited, key)
                .plain(limited.set().scaleInto(held, limited.spendExactly()));
    return new PublishedPlans(
        plan, plan.clone(), own.proposed().length > 0 ? own.proposed() : own.base(), false);
  }

  List<String> warnings(PublishedPlans plans) {
    // With a lead, a plan that was fixed before the pause is the learner's own.
    if (!paused || plans.proposed().length == 0) {
      return List.of();
    }
    return Arrays.equals(plans.plan(), held)
        ? List.of(Decision.PAUSED)
        : List.of(Decision.PAUSED, FITTED);
  }

  private void transfer(Transfer io) {
    skipped = io.whole(skipped);
    paused = io.flag(paused);
    io.byItem(held);
  }
}

package dev.pobga.core.internal.gain;

import dev.pobga.core.internal.publish.LastPlans;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The start and the even split as they would be published under a round's limits. The last ones are
 * kept, since most rounds have the same limits. Callers must not change the arrays.
 */
public final class FixedPlans {
  private final Spec spec;
  private @Nullable Spec madeFor;
  private double[] start = {};
  private double[] even = {};

  public FixedPlans(Spec spec) {
    this.spec = spec;
  }

  /** The start in nearly its own proportions. An even start stays even. */
  public double[] start(Spec limited) {
    make(limited);
    return start;
  }

  /** The same array as {@link #start} gives, if the start is even. */
  double[] even(Spec limited) {
    make(limited);
    return even;
  }

  private void make(Spec limited) {
    if (madeFor != null && madeFor.set().equals(limited.set())) {
      return;
    }
    PlanPublisher publisher = new PlanPublisher(limited, spec.learner());
    double[] own = spec.algorithm().start();
    even = publisher.plain(limited.set().even());
    // Learners that share a spec then share one array, which stays in the processor's cache.
    even = Arrays.equals(even, own) ? own : even;
    if (Arrays.equals(own, spec.set().even())) {
      start = even;
    } else {
      boolean spendsAll = spec.spendExactly() || LastPlans.spendsAll(spec.set(), own);
      start =
          publisher.plain(
              limited.set().equals(spec.set()) ? own : limited.set().scaleInto(own, spendsAll));
    }
    madeFor = limited;
  }
}

package dev.pobga.replay.internal.audit;

import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The changes since the first release that bear on the specs that a learner has run. Each has a row
 * in the upgrade notes.
 */
final class ReleaseChanges {
  private final Set<String> changes = new LinkedHashSet<>();
  private @Nullable Spec last;

  /** Notes the spec under which an entry of the first release was applied. */
  @SuppressWarnings("ReferenceEquality") // Each revision is resolved once, and so is one object.
  void ran(Spec spec) {
    if (spec == last) {
      return;
    }
    boolean byCalendar = spec.algorithm().every() != null;
    note(spec.feedback().isOutcomes(), "rare large outcomes count in full");
    note(spec.feedback().isOutcomes(), "an item gets little more than it can spend");
    note(
        spec.feedback() == FeedbackKind.REWARDS,
        "spend that often has no outcome brings a warning");
    note(spec.censored() && spec.units() != null, "an item that has had no stock is tried sooner");
    note(
        spec.model() instanceof Demand && !byCalendar && spec.algorithm().block() == 1,
        "one event for each sale brings a warning");
    note(
        byCalendar && spec.network() != null,
        "an agent with 'every' takes its gradient before it mixes");
    if (last != null) {
      note(byCalendar, "a period in which the spec changed is paired with the mean of its plans");
      note(
          last.algorithm().lateBlocks() != spec.algorithm().lateBlocks(),
          "remembered plans outlast a change of late_blocks");
    }
    last = spec;
  }

  private void note(boolean applies, String change) {
    if (applies) {
      changes.add(change);
    }
  }

  /** Why today's decisions may differ from the first release's; null if they should not. */
  @Nullable String explanation() {
    return changes.isEmpty()
        ? null
        : "The first release of pobga made this decision, and for such a spec it has changed since: %s. See docs/guides/upgrading.md. The rest of that release's decisions were not checked, and any made since the upgrade were."
            .formatted(String.join("; ", changes));
  }
}

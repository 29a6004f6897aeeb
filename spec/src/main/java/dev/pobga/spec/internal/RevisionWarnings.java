package dev.pobga.spec.internal;

import dev.pobga.core.internal.Text;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a changed spec seems to ask of a running learner, and will not get. */
public final class RevisionWarnings {
  private static final String START_IGNORED =
      "algorithm.start has changed, but it is only where a new learner begins, and %s goes on from"
          + " what it has learnt. To begin again, delete the learner and then apply the spec";

  private RevisionWarnings() {}

  /**
   * The warnings, as sentences without their full stops, on replacing one valid spec by another.
   */
  public static List<String> of(SpecFile running, SpecFile next) {
    // In shadow mode the start is the published plan, so there a change does take effect.
    return Objects.equals(startOf(running), startOf(next)) || next.resolve().guard().shadow()
        ? List.of()
        : List.of(START_IGNORED.formatted(Text.quote(next.learner())));
  }

  /** The start as it is written, since the resolved one also moves with the total and the items. */
  private static @Nullable Object startOf(SpecFile spec) {
    return spec.root().get("algorithm").options("").get("start");
  }
}

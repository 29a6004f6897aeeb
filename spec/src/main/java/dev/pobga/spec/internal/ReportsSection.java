package dev.pobga.spec.internal;

import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Reports;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code reports}. */
final class ReportsSection {
  private static final Duration LONGEST = Duration.ofDays(366);

  private ReportsSection() {}

  /** Null if the section is absent or holds only defaults, so that it then changes no plan. */
  static @Nullable Reports read(Node root) {
    Node reports = root.get("reports").allowing("mode", "matures", "blank");
    Reports read =
        new Reports(
            reports.get("mode").choice("add", "replace").equals("replace"),
            reports.get("matures").millisOr(0),
            reports.get("blank").choice("unreported", "zero").equals("zero"));
    if (read.maturesMs() > LONGEST.toMillis()) {
      throw reports.get("matures").error("may be at most " + LONGEST.toDays() + "d. Shorten it.");
    }
    return read.replace() || read.maturesMs() > 0 || read.blankIsZero() ? read : null;
  }

  /** The section, once it has been checked against the rest of the spec. */
  static @Nullable Reports read(Node root, FeedbackKind feedback, Algorithm algorithm) {
    Reports read = read(root);
    if (read == null) {
      return null;
    }
    Node reports = root.get("reports");
    Node matures = reports.get("matures");
    Calendar every = algorithm.every();
    if (read.blankIsZero() && !feedback.isOutcomes()) {
      throw reports
          .get("blank")
          .error(
              "this is for spend with no outcome, under 'feedback: rewards' or 'totals'. Remove"
                  + " it.");
    }
    if (root.get("network").isGiven() && (read.replace() || read.maturesMs() > 0)) {
      throw reports.error(
          "a network's agents step together, so none can go back to a round that is reported again."
              + " Remove 'mode' and 'matures', or 'network'.");
    }
    if (read.maturesMs() == 0) {
      return read;
    }
    if (!feedback.isOutcomes()) {
      throw matures.error(
          "only the outcomes of 'feedback: rewards' or 'totals' mature. Remove it; 'mode: replace'"
              + " alone takes figures that are restated.");
    }
    if (every == null) {
      throw matures.error(
          "a report has an age only under a calendar. Set algorithm.every, and for a table"
              + " log.time.");
    }
    long rounds = read.maturesMs() / every.unit().getDuration().toMillis();
    if (rounds > algorithm.lateBlocks()) {
      throw matures.error(
          "is %,d rounds, and reports are taken for only the last %,d. Raise algorithm.late_blocks."
              .formatted(rounds, algorithm.lateBlocks()));
    }
    return read;
  }
}

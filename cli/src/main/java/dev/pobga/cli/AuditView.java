package dev.pobga.cli;

import dev.pobga.replay.internal.audit.Audit;
import dev.pobga.schemas.internal.wire.Records;
import java.io.PrintWriter;
import java.util.Locale;

/** What {@code replay --verify} prints. */
final class AuditView {
  private AuditView() {}

  /** Prints the audit, and then fails if it found a difference. */
  static void print(Audit audit, boolean json, PrintWriter out) {
    if (json) {
      out.println(Records.json(audit));
    } else if (audit.isVerified()) {
      out.printf(
          Locale.ROOT,
          "%s: verified. %,d journal entries reproduce %,d decisions bit for bit.%n",
          audit.learner(),
          audit.entries(),
          audit.decisions());
      if (audit.onTopic() < audit.decisions()) {
        out.printf(
            Locale.ROOT,
            "%,d of them are not on the decisions topic, and were checked against the journal's"
                + " digests.%n",
            audit.decisions() - audit.onTopic());
      }
      if (audit.passedOver() > 0) {
        out.printf(
            Locale.ROOT,
            "%,d entries before the first snapshot that is still kept could not be checked.%n",
            audit.passedOver());
      }
    } else {
      audit.differences().forEach(difference -> out.println(difference.sentence()));
    }
    if (!audit.isVerified()) {
      throw new Failures.Finding("the journal does not reproduce the live run.");
    }
  }
}

package dev.pobga.replay.internal.audit;

import dev.pobga.core.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * A place where a journal and the live run differ.
 *
 * @param key the learner or agent
 * @param block the decision's block, if it is a decision that differs
 * @param offset where the entry is on the journal topic, if there is one
 * @param what the difference, in a sentence
 * @param why if the first release made the decision, what has changed since that may explain it
 */
public record Difference(
    String key, @Nullable Long block, @Nullable Long offset, String what, @Nullable String why) {
  Difference(String key, @Nullable Long block, @Nullable Long offset, String what) {
    this(key, block, offset, what, null);
  }

  Difference because(@Nullable String reason) {
    return new Difference(key, block, offset, what, reason);
  }

  public String sentence() {
    return Text.printable(key)
        + (offset == null ? "" : ", journal offset " + offset)
        + (block == null ? "" : ", block " + block)
        + ": "
        + what
        + (why == null ? "" : " " + why);
  }
}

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
 */
public record Difference(String key, @Nullable Long block, @Nullable Long offset, String what) {
  public String sentence() {
    return Text.printable(key)
        + (offset == null ? "" : ", journal offset " + offset)
        + (block == null ? "" : ", block " + block)
        + ": "
        + what;
  }
}

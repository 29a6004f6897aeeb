package dev.pobga.spec.internal;

import dev.pobga.core.internal.Limits;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A spec's {@code template} section, which bounds what its sources may create.
 *
 * @param maxLearners the most learners that the template may have
 * @param maxItems the most items that one learner may gain
 * @param retireAfter how long a learner or item may be silent before it is retired; null for ever
 */
public record TemplateLimits(int maxLearners, int maxItems, @Nullable Duration retireAfter) {
  private static final int DEFAULT_LEARNERS = 10_000;
  private static final int MOST_LEARNERS = 1_000_000;
  private static final int DEFAULT_ITEMS = 1_000;

  static TemplateLimits read(Node root) {
    Node template = root.get("template").allowing("max_learners", "max_items", "retire_after");
    if (!root.get("source").isGiven()) {
      template.refuse("these limits bound what a source creates. Add 'source', or remove them.");
    }
    Node retire = template.get("retire_after");
    Duration silence =
        !retire.isGiven() || retire.is("never") ? null : Duration.ofMillis(retire.millisOr(0));
    if (silence != null && silence.isZero()) {
      throw retire.error("must be above zero. Give a length of time, such as 90d, or never.");
    }
    return new TemplateLimits(
        template.get("max_learners").countOr(DEFAULT_LEARNERS, MOST_LEARNERS),
        template.get("max_items").countOr(DEFAULT_ITEMS, Limits.MAX_ITEMS),
        silence);
  }
}

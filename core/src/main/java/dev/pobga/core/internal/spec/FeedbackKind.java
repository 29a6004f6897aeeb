package dev.pobga.core.internal.spec;

import dev.pobga.core.internal.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a learner is told after each round. Code elsewhere asks for the properties below and not for
 * a constant, so that a new kind needs little more than a row here and a gradient estimator.
 */
public enum FeedbackKind {
  /** The round's numbers for the reward model. */
  OBSERVATIONS("observations", Meaning.MODEL_INPUT, false, Limits.MAX_ITEMS),
  /** The gradient of the user's own model at the decision's probe. */
  GRADIENTS("gradients", Meaning.GRADIENT, false, Limits.MAX_ITEMS),
  /** What each item earned under the plan. More items' sums would not fit in a Kafka record. */
  REWARDS("rewards", Meaning.OUTCOME, false, 2000),
  /** What the whole plan earned. The state grows as the square of the items. */
  TOTALS("rewards", Meaning.OUTCOME, true, 100);

  private enum Meaning {
    MODEL_INPUT,
    GRADIENT,
    OUTCOME
  }

  private final String topic;
  private final Meaning meaning;
  private final boolean oneNumber;
  private final int maxItems;

  FeedbackKind(String topic, Meaning meaning, boolean oneNumber, int maxItems) {
    this.topic = topic;
    this.meaning = meaning;
    this.oneNumber = oneNumber;
    this.maxItems = maxItems;
  }

  /** Whether the numbers go through the spec's reward model, and so can score any plan. */
  public boolean usesModel() {
    return meaning == Meaning.MODEL_INPUT;
  }

  /** Whether the numbers are taken at the decision's probe. */
  public boolean usesProbe() {
    return meaning == Meaning.GRADIENT;
  }

  /** Whether the learner sees only what its plans earned. */
  public boolean isOutcomes() {
    return meaning == Meaning.OUTCOME;
  }

  /** Whether an event holds one {@code total} in place of values by item. */
  public boolean isOneNumber() {
    return oneNumber;
  }

  /** The most items that a learner can have with it. */
  public int maxItems() {
    return maxItems;
  }

  /** The name in specs. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The last part of the name of the topic that carries it. */
  public String topic() {
    return topic;
  }

  /** The kind that a spec's text names, or null. */
  public static @Nullable FeedbackKind named(@Nullable String key) {
    return Arrays.stream(values())
        .filter(kind -> kind.key().equalsIgnoreCase(key))
        .findFirst()
        .orElse(null);
  }

  /** The last parts of the names of all the topics that carry feedback. */
  public static List<String> topics() {
    return Arrays.stream(values()).map(FeedbackKind::topic).distinct().toList();
  }
}

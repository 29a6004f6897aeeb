package dev.pobga.library;

import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.spec.Calendar;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A {@link LocalLearner}'s plan, with its reasons. Immutable. Its maps follow the spec's order. */
public final class LocalDecision {
  /**
   * What a forecast expects of one item.
   *
   * @param mean the expected observation; with curves, the outcome under the plan
   * @param low it should be below this in one round of ten
   * @param high it should be above this in one round of ten
   */
  public record Range(double mean, double low, double high) {}

  private final Decision decision;
  private final @Nullable Instant period;
  private final Map<String, Double> amounts;
  private final Map<String, Double> proposed;
  private final Map<String, Double> probe;
  private final Map<String, Double> marginal;

  LocalDecision(Decision decision, @Nullable Calendar every) {
    this.decision = decision;
    Long named = decision.period();
    // A decision names its period only if it may be a later one than that in which it was made.
    period =
        every == null
            ? null
            : Instant.ofEpochMilli(named != null ? named : every.periodOf(decision.time()));
    // The arrays are the learner's own, so they are copied now.
    amounts = byItem(decision.amounts());
    proposed = byItem(decision.proposed());
    probe = decision.probe() == null ? Map.of() : byItem(decision.probe().point());
    marginal = byItem(decision.explanation().marginal());
  }

  private Map<String, Double> byItem(double[] numbers) {
    return Collections.unmodifiableMap(decision.items().label(numbers));
  }

  /** The plan: how much each item gets. */
  public Map<String, Double> amounts() {
    return amounts;
  }

  /**
   * The decision's number, from 1. An event that gives it as {@code block} is tied to this plan.
   */
  public long block() {
    return decision.block();
  }

  /** With a calendar, the start of the period that the plan is for. */
  public Optional<Instant> period() {
    return Optional.ofNullable(period);
  }

  /** In shadow mode, a pause or a holdout round, the learner's own plan; otherwise empty. */
  public Map<String, Double> proposed() {
    return proposed;
  }

  /** With gradient feedback, where to evaluate your model's gradient; otherwise empty. */
  public Map<String, Double> probe() {
    return probe;
  }

  /** The estimated reward an event from one more unit of each item. */
  public Map<String, Double> marginal() {
    return marginal;
  }

  /** The limits that the plan touches, such as {@code total} or {@code max:tv}. */
  public List<String> binding() {
    return List.copyOf(decision.explanation().binding());
  }

  /** What the plan leaves of the total. */
  public double unspent() {
    return decision.explanation().unspent();
  }

  /** What the forecast expects of each item; empty without one, or until it has seen a round. */
  public Map<String, Range> expected() {
    Map<String, Range> byItem = new LinkedHashMap<>();
    if (decision.expected() != null) {
      decision
          .expected()
          .forEach(
              each ->
                  byItem.put(
                      decision.items().name(byItem.size()),
                      new Range(each.mean(), each.low(), each.high())));
    }
    return Collections.unmodifiableMap(byItem);
  }

  /**
   * With {@code pace}, what earlier rounds have left of the week's, month's or quarter's budget.
   */
  public OptionalDouble budgetLeft() {
    Pacing pace = decision.pace();
    return pace == null ? OptionalDouble.empty() : OptionalDouble.of(pace.left());
  }

  /** What whoever acts on the plan should know; usually nothing. */
  public List<String> warnings() {
    return List.copyOf(decision.warnings());
  }

  @Override
  public String toString() {
    return "%s block %d%s: %s"
        .formatted(decision.learner(), block(), period == null ? "" : " for " + period, amounts);
  }
}

package dev.pobga.client;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import java.time.Instant;
import java.util.Map;

/** One event for a learner. Immutable: each {@code with} method returns a copy. */
public final class Feedback {
  private final Event event;

  private Feedback(Event event) {
    this.event = event;
  }

  /** One number for each item, in the spec's order. This is the fastest form. */
  public static Feedback of(double... values) {
    return new Feedback(Event.of(values.clone()));
  }

  /** Numbers by item name. An absent item is 0, or unreported in rewards and sales. */
  public static Feedback of(Map<String, ? extends Number> values) {
    return new Feedback(Event.of(Amounts.byName(values)));
  }

  /** What the whole plan earned, for a learner with {@code feedback: totals}. */
  public static Feedback ofTotal(double total) {
    return new Feedback(Event.ofTotal(total));
  }

  /** Moves the clock of a learner with {@code algorithm.clock_from}, and closes the periods due. */
  public static Feedback ofClock(Instant time) {
    return new Feedback(Event.ofClock(time.toEpochMilli()));
  }

  /** Names the event, so that sending it again does no harm. */
  public Feedback withId(String id) {
    return new Feedback(event.withId(id));
  }

  /** Ties the event to the decision that it measured, however late it arrives. */
  public Feedback answering(Decision decision) {
    return new Feedback(event.withBlock(decision.block()).withRevision(decision.revision()));
  }

  /** Says when the event happened, which ties it to the decision in force then. */
  public Feedback withTime(Instant time) {
    return new Feedback(event.withTime(time.toEpochMilli()));
  }

  /** Says what was really spent or in stock, for the items where that differed from the plan. */
  public Feedback withSpent(Map<String, ? extends Number> spent) {
    return new Feedback(event.withSpent(Amounts.byName(spent)));
  }

  /**
   * Says what budgets were set, for the items where those differed from the plan. What {@link
   * #withSpent} gives is then what was used of them.
   */
  public Feedback withPlanned(Map<String, ? extends Number> planned) {
    return new Feedback(event.withPlanned(Amounts.byName(planned)));
  }

  /** Says when the figures were read off, if that was before now, which gives a report's age. */
  public Feedback withReported(Instant time) {
    return new Feedback(event.withReported(time.toEpochMilli()));
  }

  Event event() {
    return event;
  }
}

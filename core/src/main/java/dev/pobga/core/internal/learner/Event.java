package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * One piece of feedback, not yet checked against any spec.
 *
 * @param values its numbers
 * @param total what the whole plan earned, in place of values
 * @param spent what was really spent or in stock, where that differed from the plan
 * @param id the sender's name for it; a repeat counts once
 * @param block the decision that it answers
 * @param time when it happened, in milliseconds since 1970
 * @param revision the spec revision whose items it follows
 * @param planned the budgets that were set, where those were not the learner's plan
 * @param reported when its figures were read off, if that was before it was sent
 * @param keepIds how many ids the learner is to remember from now on, if more than it does
 */
public record Event(
    @Nullable Amounts values,
    @Nullable Double total,
    @Nullable Amounts spent,
    @Nullable String id,
    @Nullable Long block,
    @Nullable Long time,
    @Nullable Long revision,
    @Nullable Amounts planned,
    @Nullable Long reported,
    @Nullable Long keepIds)
    implements Input {

  /** An event that leaves the learner's memory of ids as it is. */
  public Event(
      @Nullable Amounts values,
      @Nullable Double total,
      @Nullable Amounts spent,
      @Nullable String id,
      @Nullable Long block,
      @Nullable Long time,
      @Nullable Long revision,
      @Nullable Amounts planned,
      @Nullable Long reported) {
    this(values, total, spent, id, block, time, revision, planned, reported, null);
  }

  /** An event with only the first release's fields. */
  public Event(
      @Nullable Amounts values,
      @Nullable Double total,
      @Nullable Amounts spent,
      @Nullable String id,
      @Nullable Long block,
      @Nullable Long time,
      @Nullable Long revision) {
    this(values, total, spent, id, block, time, revision, null, null);
  }

  /** An event with an array of values and nothing else. */
  public static Event of(double... values) {
    return of(Amounts.inOrder(values));
  }

  public static Event of(Amounts values) {
    return new Event(values, null, null, null, null, null, null);
  }

  public static Event ofTotal(double total) {
    return new Event(null, total, null, null, null, null, null);
  }

  /** An event with only a time, which moves a learner's own clock there. */
  public static Event ofClock(long time) {
    return new Event(null, null, null, null, null, time, null);
  }

  /** Whether it has a time and no numbers. */
  public boolean isClock() {
    return time != null && values == null && total == null && spent == null && planned == null;
  }

  public Event withSpent(Amounts given) {
    return new Event(values, total, given, id, block, time, revision, planned, reported, keepIds);
  }

  public Event withId(String given) {
    return new Event(
        values, total, spent, given, block, time, revision, planned, reported, keepIds);
  }

  public Event withBlock(long given) {
    return new Event(values, total, spent, id, given, time, revision, planned, reported, keepIds);
  }

  public Event withTime(long given) {
    return new Event(values, total, spent, id, block, given, revision, planned, reported, keepIds);
  }

  public Event withRevision(long given) {
    return new Event(values, total, spent, id, block, time, given, planned, reported, keepIds);
  }

  public Event withPlanned(Amounts given) {
    return new Event(values, total, spent, id, block, time, revision, given, reported, keepIds);
  }

  public Event withReported(long given) {
    return new Event(values, total, spent, id, block, time, revision, planned, given, keepIds);
  }

  /**
   * This event with the times that it leaves out, from when it was sent, so that they do not depend
   * on when it is read. The journal keeps the result, and so needs no timestamps of its own.
   */
  public Event dated(Spec spec, long sent, long now) {
    Calendar every = spec.algorithm().every();
    boolean hasOwnClock = every != null && every.clockFrom() != null;
    boolean ignoresTime = every == null && spec.reports() == null;
    // With a time, an event that has no numbers would pass for a move of the clock.
    if (ignoresTime || hasOwnClock || sent == now || withTime(sent).isClock()) {
      return this;
    }
    // A sender's slow clock must not date a report before its own round.
    boolean isReport = spec.reports() != null && (time == null || time <= sent);
    Event dated = isReport && reported == null ? withReported(sent) : this;
    return every != null && time == null && block == null && sent < every.periodOf(now)
        ? dated.withTime(sent)
        : dated;
  }

  /** This event with the items' names on its arrays. */
  public Event named(String[] names) {
    return new Event(
        named(values, names),
        total,
        named(spent, names),
        id,
        block,
        time,
        revision,
        named(planned, names),
        reported,
        keepIds);
  }

  private static @Nullable Amounts named(@Nullable Amounts amounts, String[] names) {
    return amounts == null || amounts.names() != null
        ? amounts
        : new Amounts(names, amounts.values());
  }
}

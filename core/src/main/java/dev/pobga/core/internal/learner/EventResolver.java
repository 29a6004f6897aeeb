package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Checks an event, matches its numbers to items, and pairs it with the plan that it measured. */
final class EventResolver {
  /** Larger numbers are taken as this, so that no later sum or product can overflow. */
  static final double HUGE = 1e180;

  private final Spec spec;
  private final Items items;
  private final OpenBlock standing;
  private final PastItems layouts;
  private final PastPlans pastPlans;
  private final Sample sample;
  private final BitSet named = new BitSet();

  EventResolver(Spec spec, OpenBlock standing, PastItems layouts, PastPlans pastPlans) {
    this.spec = spec;
    this.items = spec.items();
    this.standing = standing;
    this.layouts = layouts;
    this.pastPlans = pastPlans;
    this.sample = new Sample(items.size());
  }

  /**
   * Returns the event as a sample, which is valid until the next call. Under a calendar it is left
   * unpaired, as only its whole period has a plan.
   *
   * @throws InvalidInputException if the event can never be used
   */
  Sample read(Event event) {
    checkPublished("block", event.block(), standing.block);
    checkPublished("revision", event.revision(), standing.revision);
    readOutcomes(event);
    Arrays.fill(sample.spent, Double.NaN);
    boolean pairs = spec.algorithm().every() == null;
    if (pairs) {
      pair(event);
    }
    if (event.spent() != null) {
      place("spent", event.spent(), event, Range.FROM_ZERO, false, sample.spent);
    }
    if (pairs) {
      checkPaired(spec, sample);
    }
    return sample;
  }

  private void readOutcomes(Event event) {
    Arrays.fill(sample.values, Double.NaN);
    Double total = event.total();
    sample.total = Double.NaN;
    if (spec.feedback() == FeedbackKind.TOTALS) {
      if (total == null || !Double.isFinite(total)) {
        throw new InvalidInputException(
            "this learner has 'feedback: totals'. Give what the plan earned as a finite 'total'.");
      }
      sample.total = Vectors.clamp(total, -HUGE, HUGE);
      return;
    }
    if (event.values() == null) {
      throw new InvalidInputException(
          "the event has no 'values'. Give a map by item, or an array in the spec's order."
              + (total == null ? "" : " A 'total' needs 'feedback: totals'."));
    }
    place("values", event.values(), event, rangeOf(spec), !spec.needsPairing(), sample.values);
  }

  /** What an event's values may be. */
  static Range rangeOf(Spec spec) {
    Model model = spec.feedback() == FeedbackKind.OBSERVATIONS ? spec.model() : null;
    return model == null ? Range.ANY : model.observed();
  }

  /** Refuses an outcome whose cause is not known, where the learner needs it. */
  static void checkPaired(Spec spec, Sample sample) {
    for (int i = 0; spec.needsPairing() && i < sample.spent.length; i++) {
      if (Double.isNaN(sample.spent[i])
          && !(Double.isNaN(sample.values[i]) && Double.isNaN(sample.total))) {
        throw new InvalidInputException(
            "the event is too old to pair with a plan: the learner remembers its last %d, and does not know what %s had. Add 'spent', or raise algorithm.late_blocks."
                .formatted(spec.algorithm().lateBlocks(), Text.quote(spec.items().name(i))));
      }
    }
  }

  /** A time within the calendar period that the event belongs to. */
  long timeOf(Event event, long now) {
    if (event.block() == null) {
      return event.time() == null ? now : event.time();
    }
    if (event.block() == standing.block) {
      return standing.time;
    }
    PastPlans.Entry past = pastPlans.get(event.block());
    return past == null ? Long.MIN_VALUE : past.time();
  }

  private static void checkPublished(String field, @Nullable Long given, long newest) {
    if (given != null && (given < 1 || given > newest)) {
      throw new InvalidInputException(
          "'%s' is %d, but the learner has published 1 to %d. Copy it from the decision."
              .formatted(field, given, newest));
    }
  }

  /**
   * Fills in the lag, and the plan of the decision that the event answers if that is remembered.
   */
  private void pair(Event event) {
    long answered = standing.block;
    boolean current = true;
    PastPlans.Entry past = null;
    if (event.block() != null) {
      answered = event.block();
      current = answered == standing.block;
      past = current ? null : pastPlans.get(answered);
    } else if (event.time() != null && event.time() < standing.time) {
      current = false;
      past = pastPlans.inForceAt(event.time(), standing.block);
      answered = past == null ? answered : past.block();
    }
    sample.lag = standing.block - answered;
    Items pastItems = past == null ? null : layouts.ofBlock(answered);
    if (past != null && pastItems != null) {
      Arrays.fill(sample.spent, 0);
      for (int k = 0; k < pastItems.size(); k++) {
        set(sample.spent, pastItems, k, past.amounts()[k]);
      }
    } else if (current || !spec.needsPairing()) {
      Vectors.copy(standing.plan(), sample.spent);
    }
  }

  private void place(
      String field, Amounts given, Event event, Range range, boolean absentIsZero, double[] out) {
    Items layout = layoutOf(field, given, event);
    String[] names = given.names();
    double[] values = given.values();
    if (names == null && values.length != layout.size()) {
      throw new InvalidInputException(
          "'%s' has %d numbers, but there are %d items. Give one for each, or a map by name."
              .formatted(field, values.length, layout.size()));
    }
    for (int k = 0; absentIsZero && names != null && k < layout.size(); k++) {
      set(out, layout, k, 0);
    }
    named.clear();
    for (int k = 0; k < values.length; k++) {
      int position = names == null ? k : positionOf(field, names[k], layout);
      double value = values[k];
      if (!range.holds(value)) {
        throw new InvalidInputException(
            "'%s' gives %s for %s. It must be %s."
                .formatted(
                    field, Text.number(value), Text.quote(layout.name(position)), range.words()));
      }
      set(out, layout, position, Vectors.clamp(value, -HUGE, HUGE));
    }
  }

  private int positionOf(String field, String name, Items layout) {
    int position = layout.indexOf(name);
    if (position < 0) {
      throw new InvalidInputException(
          "'%s' names %s, which is not an item. %s"
              .formatted(field, Text.quote(name), Text.suggest(name, layout.names())));
    }
    if (named.get(position)) {
      throw new InvalidInputException(
          "'%s' names %s twice. Give each item once.".formatted(field, Text.quote(name)));
    }
    named.set(position);
    return position;
  }

  /** Sets the entry of an item given by its position in a layout, unless it has been removed. */
  private void set(double[] out, Items layout, int position, double value) {
    int index = layout.equals(items) ? position : items.indexOf(layout.name(position));
    if (index >= 0) {
      out[index] = value;
    }
  }

  private Items layoutOf(String field, Amounts given, Event event) {
    Items layout = null;
    boolean dated = event.revision() != null || event.block() != null;
    if (event.revision() != null) {
      layout = layouts.ofRevision(event.revision());
    } else if (event.block() != null) {
      layout = layouts.ofBlock(event.block());
    }
    if (layout == null && given.names() != null) {
      layout = layouts.ofNames(given.names());
    } else if (!dated) {
      layout = layouts.ofLength(given.values().length);
    }
    if (layout == null) {
      throw new InvalidInputException(
          dated
              ? "'%s' is an array for items that changed too long ago. Send a map by name."
                  .formatted(field)
              : ("'%s' is an array, and this learner's items have changed, so its order is in"
                      + " doubt. Add the 'revision' that it follows, or send a map by name.")
                  .formatted(field));
    }
    return layout;
  }
}

package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.core.internal.spec.Spec;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks an event, and finds the round and the plan that it measured. It changes no state. */
final class EventResolver {
  private final Spec spec;
  private final OpenBlock open;
  private final PastItems pastItems;
  private final PastPlans pastPlans;
  private final AmountsReader amounts;
  private final Sample sample;

  // Copied from the spec, which the usual event then need not fetch from memory.
  private final Range range;
  private final boolean oneNumber;
  private final boolean needsPairing;
  private final boolean byCalendar;
  private final boolean absentIsZero;
  private final boolean blankIsZero;

  /** Whether an event may give what was spent or planned, and no outcome. */
  private final boolean takesSpendAlone;

  /** What an event had that did not simply have the plan in force. Made for the first such. */
  private double @Nullable [] spent;

  EventResolver(Spec spec, OpenBlock open, PastItems pastItems, PastPlans pastPlans) {
    this.spec = spec;
    this.open = open;
    this.pastItems = pastItems;
    this.pastPlans = pastPlans;
    amounts = new AmountsReader(spec.items(), pastItems);
    sample = new Sample(spec.items().size());
    Model model = spec.feedback().usesModel() ? spec.model() : null;
    range = model == null ? Range.ANY : model.observed();
    oneNumber = spec.feedback().isOneNumber();
    needsPairing = spec.needsPairing();
    byCalendar = spec.algorithm().every() != null;
    Reports reports = spec.reports();
    // A report replaces only the items that it names.
    absentIsZero = !needsPairing && !(byCalendar && spec.replacesReports());
    blankIsZero = reports != null && reports.blankIsZero();
    takesSpendAlone = blankIsZero || (byCalendar && (reports != null || spec.pace() != null));
  }

  /**
   * Returns the event as a sample, which is valid until the next call. Under a calendar it is left
   * unpaired, as only its whole period has a plan.
   *
   * @throws InvalidInputException if the event can never be used
   */
  Sample resolve(Event event, long now) {
    checkPublished("block", event.block(), open.block);
    checkPublished("revision", event.revision(), open.revision);
    readValues(event);
    sample.lag = 0;
    boolean inForce = !byCalendar && open.isAnsweredBy(event);
    sample.planned = null;
    sample.answersPlanInForce = inForce && !givesSpend(event);
    if (sample.answersPlanInForce) {
      sample.spent = open.played();
      return sample;
    }
    if (spent == null) {
      spent = new double[spec.items().size()];
    }
    sample.spent = spent;
    Arrays.fill(spent, Double.NaN);
    if (byCalendar) {
      sample.time = timeOf(event, now);
      sample.reported = reportedOf(event, now);
    } else if (inForce || (!pairWithPastPlan(event) && !needsPairing)) {
      Vectors.copy(open.played(), sample.spent);
    }
    if (givesSpend(event)) {
      readSpend(event);
    }
    if (!byCalendar) {
      checkPaired(spec, sample, sample.spent);
    }
    return sample;
  }

  static boolean givesSpend(Event event) {
    return event.spent() != null || event.planned() != null;
  }

  /** Lays the event's own budgets over the plan, and what it says was spent over those. */
  private void readSpend(Event event) {
    double[] planned = sample.spent.clone();
    double[] given = Vectors.filled(planned.length, Double.NaN);
    if (event.planned() != null) {
      amounts.readAmounts("planned", event, event.planned(), planned);
    }
    if (event.spent() != null) {
      amounts.readAmounts("spent", event, event.spent(), given);
    }
    sample.planned = planned;
    double[] values = sample.values();
    for (int i = 0; i < planned.length; i++) {
      sample.spent[i] = Double.isNaN(given[i]) && !byCalendar ? planned[i] : given[i];
      if (blankIsZero && !Double.isNaN(given[i])) {
        if (oneNumber) {
          sample.total = Double.isNaN(sample.total) ? 0 : sample.total;
        } else if (Double.isNaN(values[i])) {
          values[i] = 0;
        }
      }
    }
  }

  private long reportedOf(Event event, long now) {
    Long reported = event.reported();
    Calendar calendar = requireNonNull(spec.algorithm().every());
    // An event whose own time is out of reach gets the message about that.
    if (reported != null
        && sample.time >= -Calendar.LATEST
        && sample.time <= Calendar.LATEST
        && (reported > Calendar.LATEST || reported < calendar.periodOf(sample.time))) {
      throw new InvalidInputException(
          "'reported' is %s, and must be a time after its round began, on %s. Give milliseconds since 1970."
              .formatted(
                  Instant.ofEpochMilli(reported), calendar.label(calendar.periodOf(sample.time))));
    }
    return reported == null ? now : reported;
  }

  /** What an event's values may be. */
  Range range() {
    return range;
  }

  /** Whether events have been for the plan in force, and have needed no copy. */
  boolean hasNoBuffers() {
    return spent == null && sample.isBorrowed();
  }

  private static void checkPublished(String field, @Nullable Long given, long newest) {
    if (given != null && (given < 1 || given > newest)) {
      throw new InvalidInputException(
          "'%s' is %d, but the learner has published 1 to %d. Copy it from the decision."
              .formatted(field, given, newest));
    }
  }

  private void readValues(Event event) {
    Double total = event.total();
    if (takesSpendAlone && total == null && event.values() == null && givesSpend(event)) {
      sample.fill(Double.NaN);
      sample.total = Double.NaN;
    } else if (oneNumber) {
      if (total == null || !Double.isFinite(total)) {
        throw new InvalidInputException(
            "this learner has 'feedback: %s'. Give what the plan earned as a finite 'total'."
                .formatted(spec.feedback().key()));
      }
      sample.fill(Double.NaN);
      sample.total = Vectors.clamp(total, -AmountsReader.HUGE, AmountsReader.HUGE);
    } else if (event.values() == null) {
      throw new InvalidInputException(
          "the event has no 'values'. Give a map by item, or an array in the spec's order."
              + (total == null ? "" : " A 'total' needs 'feedback: totals'."));
    } else {
      amounts.readValues(event, event.values(), range, absentIsZero, sample);
      sample.total = Double.NaN;
      if (givesSpend(event)) {
        // The spend is read into the arrays that the values may be borrowed from.
        double[] unused = sample.values();
      }
    }
  }

  /** Fills in the lag and the plan of an earlier decision. Returns false if that is forgotten. */
  private boolean pairWithPastPlan(Event event) {
    PastPlans.Entry past = null;
    long answered = open.block;
    if (event.block() != null) {
      answered = event.block();
      past = pastPlans.get(answered);
    } else if (event.time() != null) {
      past = pastPlans.inForceAt(event.time(), open.block);
      answered = past == null ? answered : past.block();
    }
    sample.lag = open.block - answered;
    Items itsItems = past == null ? null : pastItems.ofBlock(answered);
    if (past == null || itsItems == null) {
      return false;
    }
    Arrays.fill(sample.spent, 0);
    for (int k = 0; k < itsItems.size(); k++) {
      amounts.set(sample.spent, itsItems, k, past.amounts()[k]);
    }
    return true;
  }

  /** A time within the calendar period that the event belongs to. */
  private long timeOf(Event event, long now) {
    if (event.block() == null) {
      return event.time() == null ? now : event.time();
    }
    if (event.block() == open.block) {
      return open.answerTime();
    }
    PastPlans.Entry past = pastPlans.get(event.block());
    return past == null ? Long.MIN_VALUE : past.time();
  }

  /** Refuses an outcome whose cause is not known, where the learner needs it. */
  static void checkPaired(Spec spec, Sample sample, double[] used) {
    for (int i = 0; spec.needsPairing() && i < used.length; i++) {
      if (Double.isNaN(used[i])
          && !(Double.isNaN(sample.values()[i]) && Double.isNaN(sample.total))) {
        throw new InvalidInputException(
            "the event is too old to pair with a plan: the learner remembers its last %d, and does not know what %s had. Add 'spent', or raise algorithm.late_blocks."
                .formatted(spec.algorithm().lateBlocks(), Text.quote(spec.items().name(i))));
      }
    }
  }
}

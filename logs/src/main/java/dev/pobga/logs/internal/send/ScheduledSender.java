package dev.pobga.logs.internal.send;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LogRound;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.ReportQueue;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Status;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends one learner what a log and its outlooks hold, where rounds are scheduled. A new learner is
 * pretrained on the rounds that are over. The rounds that a learner can still take go as events,
 * and those that lie ahead give only their outlooks.
 *
 * <p>A learner holds only so many outlooks, so a long log goes in batches. Each batch's outlooks
 * must have been handled before its events are sent.
 */
final class ScheduledSender {
  private static final int BATCH_ROUNDS = Limits.MAX_ROUNDS_AHEAD / 2;

  private final Supplier<Playback> playback;
  private final boolean isNew;
  private final LogIds ids;

  /** How many of the first rounds went in a log that this one grew from. */
  private final long leftOut;

  /** Set apart from 0 where rounds that have been sent are to count again. */
  private final long salt;

  // These are numbers in the log's schedule.
  private final long firstRound;
  private final long present;
  private final long firstSent;
  private final long lastSent;

  /** What turns such a number into a learner's own, where it has no calendar. */
  private final long offset;

  private final long pretrained;
  private final long rounds;
  private long sent;
  private long outlooks;

  /** The period that the learner's own clock was last moved to. */
  private long clock = Long.MIN_VALUE;

  /**
   * Checks the log and its outlooks, and sends nothing yet.
   *
   * @param status the learner's, if it is running and counts rounds or has a clock of its own
   */
  ScheduledSender(
      Playback checked,
      Supplier<Playback> playback,
      boolean isNew,
      LogIds ids,
      long salt,
      @Nullable Status status,
      long now,
      Consumer<String> warnings) {
    this.playback = playback;
    this.isNew = isNew;
    this.ids = ids;
    this.salt = salt;
    Spec spec = checked.spec();
    Calendar calendar = spec.algorithm().every();
    RoundSchedule schedule = checked.schedule();
    firstRound = schedule.firstRound();
    leftOut = ids.leftOut(spec.learner());
    if (calendar == null) {
      long next = status == null ? 1 : status.used() + 1;
      present =
          schedule.rounds() == 0
              ? next
              : isNew ? schedule.lastRound() + 1 : ids.lastUsed(status) + 1;
      offset = next - present;
    } else {
      Long decided = status == null ? null : status.decided();
      present =
          calendar.index(
              calendar.clockFrom() == null
                  ? now
                  : decided != null ? decided : calendar.clockFrom());
      offset = 0;
    }
    // A pretrained learner keeps its rounds apart only if it solves curves. Any other must get as
    // events those that a later export may restate.
    boolean pretrains = isNew && (!spec.replacesReports() || spec.solvesCurves());
    firstSent = pretrains || calendar == null ? present : present - spec.algorithm().lateBlocks();
    lastSent =
        calendar != null && calendar.clockFrom() == null
            ? present
            : Math.max(present - 1, schedule.lastRound());
    long early = schedule.before(firstSent).rounds();
    rounds = schedule.before(lastSent + 1).rounds() - early;
    pretrained = isNew ? early : 0;
    if (rounds > 0 && checked.isClosedLoop() && !spec.censored()) {
      throw new InvalidInputException(
          "this log holds observations, and the learner takes feedback on its own plans. Use"
              + " replay, or send a log of spend and outcomes.");
    }
    if (!schedule.forEachOutlook(
        isNew ? Math.min(present, schedule.firstRound()) : firstSent,
        present,
        lastOutlook(),
        outlook -> {})) {
      warnings.accept(
          "what is said of rounds more than %,d ahead is not sent. Send it nearer the time."
              .formatted(Limits.MAX_ROUNDS_AHEAD));
    }
    if (early > 0
        && !isNew
        && firstSent - firstRound > leftOut
        && calendar != null
        && (rounds == 0 || !isOldNews(schedule.before(firstSent), spec))) {
      warnings.accept(
          "the rows of %,d periods are not sent, as the running learner keeps only its last %,d. Raise algorithm.late_blocks. Or, if the log holds all that the learner should know, delete the learner, which forgets everything, and send the log again."
              .formatted(early, spec.algorithm().lateBlocks()));
    }
    if (early + rounds < schedule.rounds()) {
      warnings.accept("the rows of periods that have not begun give only their outlooks.");
    }
  }

  /** Whether these rounds were all reported before the present period, as a folder's first were. */
  private boolean isOldNews(RoundSchedule early, Spec spec) {
    Calendar calendar = spec.algorithm().every();
    boolean[] old = {true};
    early.forEachRound(
        (round, number) -> {
          Long reported = round.reported();
          old[0] &= calendar != null && reported != null && calendar.index(reported) < present;
        });
    return old[0];
  }

  private long lastOutlook() {
    return Math.max(present, lastSent) + Limits.MAX_ROUNDS_AHEAD;
  }

  /** What a new learner starts from, by its key; empty if no round is over. */
  Map<String, byte[]> initialStates(SendJob.Pretrainer pretrainer, Consumer<String> warnings) {
    if (pretrained == 0) {
      return Map.of();
    }
    Playback history = playback.get();
    Learner learner = pretrainer.pretrain(history, history.schedule().before(firstSent), warnings);
    learner.markUsed(placeOf(firstSent - 1));
    return Map.of(history.spec().learner(), learner.endPretraining());
  }

  /** How many batches there are. The last holds only outlooks. */
  int batches() {
    return batchOf(lastSent) + 2;
  }

  private int batchOf(long round) {
    return (int) (Math.max(0, round - present) / BATCH_ROUNDS);
  }

  /** Sends a batch's outlooks, and returns whether it has any. */
  boolean sendOutlooks(int batch, Sender sender) {
    if (batch >= batches()) {
      return false;
    }
    long before = outlooks;
    Playback rows = playback.get();
    long from = batch == 0 ? firstSent : present + (long) batch * BATCH_ROUNDS;
    long to = batch == batches() - 1 ? lastOutlook() : present + (batch + 1L) * BATCH_ROUNDS - 1;
    rows.schedule()
        .forEachOutlook(
            from,
            present,
            to,
            outlook -> {
              if (batch == 0 || !outlook.isStanding()) {
                sender.send(rows.spec().learner(), forLearner(outlook, rows.spec().items()));
                outlooks++;
              }
            });
    return outlooks > before;
  }

  /** Amounts go by name, as a running learner may have its items in another order. */
  private Outlook forLearner(Outlook outlook, Items items) {
    Map<String, Amounts> features = new TreeMap<>(outlook.features());
    features.replaceAll((name, values) -> byName(values, items));
    Amounts min = outlook.min();
    Amounts max = outlook.max();
    Long round = outlook.round();
    return new Outlook(
        outlook.time(),
        null,
        round == null ? null : round + offset,
        outlook.total(),
        min == null ? null : byName(min, items),
        max == null ? null : byName(max, items),
        features);
  }

  private static Amounts byName(Amounts amounts, Items items) {
    if (amounts.names() != null || amounts.values().length != items.size()) {
      return amounts;
    }
    Map<String, Double> given = items.label(amounts.values());
    given.values().removeIf(value -> value.isNaN());
    return Amounts.byName(given);
  }

  /**
   * Sends a batch's events. A clock of the learner's own is moved through them, and past the last.
   */
  void sendEvents(int batch, Sender sender, RateLimit rate, Runnable afterEach) {
    if (rounds == 0 || batch > batchOf(lastSent)) {
      return;
    }
    Playback rows = playback.get();
    Spec spec = rows.spec();
    ReportQueue later = new ReportQueue(spec);
    ObjLongConsumer<Round> send =
        (report, due) -> {
          if (batchOf(due) == batch) {
            rate.await();
            moveClock(spec, due, sender);
            Event event = eventOf(report, due, rows);
            LogRound place = placeOf(due);
            if (place.number() > leftOut || !place.id().equals(event.id())) {
              sender.send(spec.learner(), spec.feedback(), event);
              sent++;
            }
          }
        };
    Consumer<ReportQueue.Waiting> sendLater = next -> send.accept(next.report(), next.due());
    rows.schedule()
        .forEachWithReports(
            (round, number) -> {
              if (number >= firstSent && number <= lastSent && batchOf(number) <= batch) {
                later.release(number - 1, sendLater);
                send.accept(round.reports().get(0), number);
                later.addLater(round, number, lastSent);
                if (batchOf(number) == batch) {
                  afterEach.run();
                }
              }
            });
    later.release(lastSent, sendLater);
    moveClock(spec, Math.min(lastSent + 1, present + (batch + 1L) * BATCH_ROUNDS), sender);
  }

  private LogRound placeOf(long round) {
    return ids.placeOf(round - firstRound + 1);
  }

  /**
   * A report that replaces earlier ones needs no id. One that adds to them is named by its content,
   * as other exports may hold it too. Any other round is named by its place in the log.
   */
  private Event eventOf(Round report, long round, Playback rows) {
    Event event = rows.liveFeedback(report);
    Event named = event.named(rows.spec().items().names().toArray(String[]::new));
    Reports reports = rows.spec().reports();
    Event sending = isNew ? event : named;
    boolean dated = rows.spec().algorithm().every() != null;
    if (reports != null && reports.replace() && dated) {
      return sending;
    }
    return sending.withId(
        reports == null || !dated || event.reported() == null
            ? placeOf(round).id()
            : UUID.nameUUIDFromBytes(Events.encode(named)) + (salt == 0 ? "" : ":" + salt));
  }

  private void moveClock(Spec spec, long round, Sender sender) {
    Calendar calendar = spec.algorithm().every();
    if (calendar != null && calendar.clockFrom() != null && round > clock) {
      clock = round;
      sender.send(
          spec.learner(),
          spec.feedback(),
          Event.ofClock(calendar.startOf(round) + calendar.graceMs()));
    }
  }

  /** How many rounds are to go as events. */
  long rounds() {
    return rounds;
  }

  long sent() {
    return sent;
  }

  long pretrained() {
    return pretrained;
  }

  long outlooks() {
    return outlooks;
  }
}

package dev.pobga.streams.internal.state;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes one learner's checkpoints, and finds the one that a rollback's time means.
 *
 * <p>An event has two times: when it came, and the day that it is dated. One checkpoint is taken
 * before the first event to come each day, and one before the first that is dated in a later day
 * than any so far. Others are taken while the task's {@link CheckpointBudget} lasts.
 */
public final class Checkpoints {
  private static final Calendar UTC_DAYS = new Calendar(ChronoUnit.DAYS, ZoneOffset.UTC, 0, null);
  private static final long NONE = Long.MIN_VALUE;

  /** Events that come further apart than this may be of different batches. */
  private static final long SILENCE_MS = 50;

  private static final long STEADY_MS = 10_000;
  private static final long MINUTE_MS = 60_000;
  private static final long HEAD_BYTES = 100;
  private static final long LIST_BYTES = 2 << 10;

  // The numbers of the two entries. The list is seldom needed, and so stays out of the heap.
  private static final long HEAD = 0;
  private static final long LIST = 1;

  private final KeyStateStore store;
  private final UndoLog log;
  private final CheckpointBudget budget;

  /** When the learner began here, and the earliest date of an event since then. */
  private long since = NONE;

  private long earliest;

  /** As a checkpoint taken now would have them. */
  private long heard;

  private long datedUntil;

  /** The end of the day on which the last event came. */
  private long dayEnd;

  /**
   * The last number that a checkpoint was given. A copy keeps its number for good, so none is used
   * again.
   */
  private long numbered;

  /** The newest checkpoint's number and time, and whether an event has been used since. */
  private long newest;

  private long taken;
  private boolean hasHeardSince;

  private long savedHeard;
  private boolean unsaved;

  public Checkpoints(KeyStateStore store, UndoLog log, CheckpointBudget budget) {
    this.store = store;
    this.log = log;
    this.budget = budget;
  }

  public void load() {
    byte[] head = store.get(KeyStateStore.CHECKPOINTS, HEAD);
    if (head != null) {
      transfer(Transfer.loader(head));
      heard = savedHeard;
      log.open(newest);
    }
  }

  /**
   * Notes that a learner begins here, with no checkpoints. One that was moved here has learnt up to
   * its own time.
   */
  public void begin(Learner learner, long now) {
    Calendar dates = datesOf(learner.spec());
    since = now;
    earliest = now;
    heard = now;
    datedUntil =
        learner.counts().used() == 0
            ? NONE
            : dates.plus(dates.periodOf(learner.decidedAt()), learner.hasOpenEvents() ? 1 : 0);
    dayEnd = NONE;
    hasHeardSince = true;
    unsaved = true;
  }

  /** Forgets everything, as for a learner that is deleted. */
  public void clear() {
    if (since != NONE) {
      log.open(0);
      list().forEach(each -> log.forget(each.number(), 0));
      store.put(KeyStateStore.CHECKPOINTS, HEAD, null);
      store.put(KeyStateStore.CHECKPOINTS, LIST, null);
      since = NONE;
      newest = 0;
      unsaved = false;
    }
  }

  /**
   * The days in which events are dated: the learner's own, or its hours if it has hourly periods.
   */
  private static Calendar datesOf(Spec spec) {
    Calendar every = spec.algorithm().every();
    return every != null && every.unit() == ChronoUnit.HOURS ? every : daysOf(spec);
  }

  private static Calendar daysOf(Spec spec) {
    Calendar every = spec.algorithm().every();
    return every == null ? UTC_DAYS : new Calendar(ChronoUnit.DAYS, every.zone(), 0, null);
  }

  private static long dateOf(Event event, Learner learner, long now) {
    Calendar every = learner.spec().algorithm().every();
    Long time = event.time();
    if (event.isClock()) {
      return NONE;
    } else if (time == null) {
      return every == null || every.clockFrom() == null ? now : learner.decidedAt();
    }
    // Only a calendar refuses a time in the future, which would hide every later day.
    return Math.max(-Calendar.LATEST, Math.min(time, every == null ? now : Calendar.LATEST));
  }

  /** Whether to {@link #take} a checkpoint before this event. */
  public boolean isDue(Event event, Learner learner, long now) {
    if (since == NONE) {
      // It was stored before there were checkpoints.
      begin(learner, now);
    }
    return hasHeardSince
        && (now >= dayEnd
            || dateOf(event, learner, now) >= Math.max(datedUntil, NONE + 1)
            || ((now - heard >= SILENCE_MS || now - taken >= STEADY_MS)
                && budget.take(LIST_BYTES + learner.heapBytes(), now - taken < MINUTE_MS, now)));
  }

  /** Makes the learner's state, which must have been saved, a checkpoint. */
  public void take(Spec spec, long now) {
    List<Checkpoint> all = list();
    newest = ++numbered;
    all.add(new Checkpoint(newest, now, Math.min(heard, now), datedUntil, NONE, false));
    log.open(newest);
    boolean isHourly = datesOf(spec).unit() == ChronoUnit.HOURS;
    for (int k = Checkpoint.spare(all, isHourly, now);
        k >= 0;
        k = Checkpoint.spare(all, isHourly, now)) {
      log.forget(all.remove(k).number(), k == 0 ? 0 : all.get(k - 1).number());
    }
    saveList(all);
    taken = now;
    hasHeardSince = false;
    unsaved = true;
  }

  /**
   * Notes an event that was used. One that was refused or repeated must not push out a day's
   * checkpoint.
   */
  public void used(Event event, Learner learner, long now) {
    long date = dateOf(event, learner, now);
    boolean opensPeriod = date != NONE && date >= datedUntil;
    boolean opensDay = now >= dayEnd;
    if (opensPeriod || opensDay) {
      Calendar dates = datesOf(learner.spec());
      Calendar days = daysOf(learner.spec());
      datedUntil = opensPeriod ? dates.plus(dates.periodOf(date), 1) : datedUntil;
      dayEnd = days.plus(days.periodOf(now), 1);
      List<Checkpoint> all = list();
      Checkpoint last = all.remove(all.size() - 1);
      all.add(
          new Checkpoint(
              last.number(),
              last.taken(),
              last.heard(),
              last.datedUntil(),
              opensPeriod ? datedUntil : NONE,
              opensDay || last.opensDay()));
      saveList(all);
      unsaved = true;
    }
    if (date != NONE && date < earliest) {
      earliest = date;
      unsaved = true;
    }
    unsaved |= !hasHeardSince;
    hasHeardSince = true;
    heard = Math.max(heard, now);
  }

  /**
   * The checkpoint to roll back to; null if no event is to be undone.
   *
   * <p>A time within the learner's life here undoes the events that came after it. A date undoes
   * those too, and also those that are dated from then on. So does a time outside its life, which
   * can only be a time of its data.
   *
   * @throws InvalidInputException if that is too far back
   */
  public @Nullable Checkpoint find(String to, Spec spec, long now) {
    Calendar days = daysOf(spec);
    boolean isDate = to.strip().matches("\\d{4}-\\d\\d(-\\d\\d)?");
    long time = days.parse("to", to);
    boolean byArrival = time >= since && time <= now;
    long heardBy = !byArrival ? Long.MAX_VALUE : isDate ? time - 1 : time;
    long datedBy = isDate || !byArrival ? time : Long.MAX_VALUE;
    long from = isDate ? days.periodOf(earliest) : earliest;
    List<Checkpoint> all = list();
    if (since == NONE) {
      throw new InvalidInputException(
          "the learner has had no event since the service was upgraded, and so has no checkpoint"
              + " yet.");
    }
    if (Math.min(heard, now) <= heardBy && datedUntil <= datedBy && time >= from) {
      return null;
    }
    for (int k = all.size() - 1; k >= 0 && time >= from; k--) {
      Checkpoint each = all.get(k);
      if (each.heard() <= heardBy && each.datedUntil() <= datedBy) {
        // Where the checkpoint of that date has gone, an earlier one would undo other days too.
        if (byArrival || each.nextDatedUntil() > datedBy) {
          return each;
        }
        break;
      }
    }
    throw new InvalidInputException(
        "%s is further back than this learner can go. %s"
            .formatted(Text.quote(to), reach(all, spec)));
  }

  private String reach(List<Checkpoint> all, Spec spec) {
    Calendar dates = datesOf(spec);
    List<Checkpoint> dated = all.stream().filter(Checkpoint::opensPeriod).toList();
    int first = Math.max(0, dated.size() - 1);
    while (first > 0 && dated.get(first - 1).nextDatedUntil() == dated.get(first).datedUntil()) {
      first--;
    }
    return "The earliest time is %s%s. Import an export to go further back."
        .formatted(
            Instant.ofEpochMilli(all.isEmpty() ? since : all.get(0).heard()),
            dated.isEmpty()
                ? ""
                : ", and the earliest date "
                    + dates.label(dates.periodOf(dated.get(first).nextDatedUntil() - 1)));
  }

  /** The learner as it was at a checkpoint. */
  public UndoLog.Earlier read(Checkpoint checkpoint) {
    return log.at(
        list().stream()
            .map(Checkpoint::number)
            .filter(number -> number >= checkpoint.number())
            .toList());
  }

  /** Makes a checkpoint the newest, for a learner that is being rolled back to it. */
  public void returnTo(Checkpoint checkpoint) {
    List<Checkpoint> all = list();
    log.open(0);
    while (all.get(all.size() - 1).number() > checkpoint.number()) {
      log.forget(all.remove(all.size() - 1).number(), checkpoint.number());
    }
    saveList(all);
    newest = checkpoint.number();
    log.open(newest);
    heard = checkpoint.heard();
    datedUntil = checkpoint.datedUntil();
    dayEnd = NONE;
    hasHeardSince = true;
    unsaved = true;
  }

  private List<Checkpoint> list() {
    List<Checkpoint> all = new ArrayList<>();
    byte[] bytes = store.get(KeyStateStore.CHECKPOINTS, LIST);
    if (bytes != null) {
      Transfer io = Transfer.loader(bytes);
      for (int left = io.count(0); left > 0; left--) {
        all.add(Checkpoint.BLANK.transfer(io));
      }
    }
    return all;
  }

  private void saveList(List<Checkpoint> all) {
    store.put(
        KeyStateStore.CHECKPOINTS,
        LIST,
        Transfer.save(
            io -> {
              io.count(all.size());
              all.forEach(each -> each.transfer(io));
            }));
  }

  public void save() {
    log.save();
    if (since != NONE && (unsaved || heard > savedHeard)) {
      // A busy task stores the end of the minute, and so writes this once a minute. A time that is
      // too late only makes a rollback go further.
      savedHeard =
          budget.take(HEAD_BYTES, true, heard) ? heard : heard - heard % MINUTE_MS + MINUTE_MS - 1;
      store.put(KeyStateStore.CHECKPOINTS, HEAD, Transfer.save(this::transfer));
      unsaved = false;
    }
  }

  private void transfer(Transfer io) {
    since = io.whole(since);
    earliest = io.whole(earliest);
    savedHeard = io.whole(savedHeard);
    datedUntil = io.whole(datedUntil);
    dayEnd = io.whole(dayEnd);
    newest = io.whole(newest);
    numbered = io.whole(numbered);
    taken = io.whole(taken);
    hasHeardSince = io.flag(hasHeardSince);
  }
}

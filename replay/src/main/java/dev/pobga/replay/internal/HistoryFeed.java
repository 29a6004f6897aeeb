package dev.pobga.replay.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.Roster;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.logs.internal.playback.SomeItems;
import dev.pobga.logs.internal.read.Round;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Gives a schedule to a new learner as it was recorded, and its items as they come and go. */
final class HistoryFeed implements RoundSchedule.Listener {
  private record Given(long round, Outlook outlook) {}

  private final Playback playback;
  private final BiConsumer<Learner, ScheduledRound> beforeRound;
  private final LocalDriver driver;

  /** The rounds to come in which the items change. */
  private final Deque<Long> changes;

  /** The outlooks that an item which joins may still need. */
  private final List<Given> given = new ArrayList<>();

  private SomeItems present;

  /**
   * Creates the learner.
   *
   * @param followsRoster false if the learner is to have all the log's items throughout
   */
  HistoryFeed(
      Playback playback,
      RoundSchedule schedule,
      boolean followsRoster,
      BiConsumer<Learner, ScheduledRound> beforeRound) {
    this.playback = playback;
    this.beforeRound = beforeRound;
    long first = schedule.firstRound();
    changes = new ArrayDeque<>(followsRoster ? playback.roster().changesAfter(first) : List.of());
    present = followsRoster ? itemsIn(first) : new SomeItems(playback, playback.items(), first);
    driver = new LocalDriver(present.spec(), Map.of(), schedule.start());
    driver.learner().beginHistory();
  }

  private SomeItems itemsIn(long round) {
    Roster roster = playback.roster();
    try {
      return new SomeItems(playback, roster.itemsIn(round), round);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "%s In %s the learner has only the items that have had a row: %s. List 'items' to give it them all from the start."
              .formatted(e.getMessage(), roster.label(round), Text.list(roster.itemsIn(round))),
          e);
    }
  }

  @Override
  public void outlook(long round, Outlook outlook) {
    if (!changes.isEmpty()) {
      given.add(new Given(round, outlook));
    }
    give(outlook);
  }

  private void give(Outlook outlook) {
    Outlook own = present.cut(outlook);
    if (own != null) {
      driver.give(own);
    }
  }

  @Override
  public void reached(long round) {
    given.removeIf(each -> !each.outlook.isStanding() && each.round < round + lead());
    if (changes.isEmpty() || changes.element() != round) {
      return;
    }
    List<String> before = present.spec().items().names();
    present = itemsIn(changes.remove());
    driver.learner().accept(new Input.Revision(present.spec()), driver.now());
    if (!Set.copyOf(before).containsAll(present.spec().items().names())) {
      given.forEach(each -> give(each.outlook));
    }
  }

  private int lead() {
    return playback.spec().lead();
  }

  @Override
  public void round(ScheduledRound next) {
    beforeRound.accept(driver.learner(), next);
    feed(next.round().reports().get(0), driver.played(next.number()));
  }

  @Override
  public void report(Round report) {
    feed(report, null);
  }

  private void feed(Round report, @Nullable PlanInForce inForce) {
    Event event = present.history(report, inForce);
    if (event != null) {
      driver.feed(event);
    }
  }

  @Override
  public void advanceTo(long time) {
    driver.advanceTo(time);
  }

  /** Goes on past the learner's own rows, through the rounds in which its items leave. */
  void passLaterChanges() {
    Calendar calendar = playback.spec().algorithm().every();
    while (calendar != null && !changes.isEmpty()) {
      advanceTo(calendar.startOf(changes.element()) + calendar.graceMs());
      reached(changes.element());
    }
  }

  History history() {
    return new History(driver.learner(), driver.now());
  }
}

package dev.pobga.replay.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A lone learner that has been through a log as it was recorded, and has closed its last round. One
 * that solves curves has no decision until {@link Learner#endHistory}.
 *
 * @param learner the learner, whose present round is the one after the log's last
 * @param now the time on its virtual clock, to pass with any further input
 */
public record History(Learner learner, long now) {

  /**
   * Feeds a log to a new learner, with the log's own outlooks and those from {@link
   * Learners#giveOutlooks}, the ones for later rounds included. It gains and loses items by the
   * playback's {@link Roster}.
   *
   * @param playback one that was opened with {@link Playback#offline} or {@link SpecFile#byPeriod}
   * @throws InvalidInputException if an outlook cannot be met, or the log teaches nothing
   */
  public static History of(Playback playback, Consumer<String> warnings) {
    return of(playback, warnings, (learner, next) -> {});
  }

  /** The same, showing the learner to the caller just before each round is fed to it. */
  public static History of(
      Playback playback,
      Consumer<String> warnings,
      BiConsumer<Learner, ScheduledRound> beforeRound) {
    HistoryFeed feed = fed(playback, playback.schedule().sinceLastStart(), warnings, beforeRound);
    feed.passLaterChanges();
    return feed.history();
  }

  /**
   * Feeds a part of the playback's schedule. The learner ends with all the log's items, so that one
   * with the playback's own spec can start from it.
   */
  public static History of(Playback playback, RoundSchedule schedule, Consumer<String> warnings) {
    History history =
        fed(playback, schedule.sinceLastStart(), warnings, (learner, next) -> {}).history();
    if (!history.learner.spec().items().names().equals(playback.items())) {
      history.learner.accept(new Input.Revision(playback.spec()), history.now);
    }
    return history;
  }

  /**
   * Feeds the log to a learner that has all its items throughout, and which is shown to the caller
   * just before each round is fed to it.
   */
  static History watched(Playback playback, BiConsumer<Learner, ScheduledRound> beforeRound) {
    check(playback, warning -> {});
    HistoryFeed feed = new HistoryFeed(playback, playback.schedule(), false, beforeRound);
    playback.schedule().playWithLaterOutlooks(feed);
    return feed.history();
  }

  private static HistoryFeed fed(
      Playback playback,
      RoundSchedule schedule,
      Consumer<String> warnings,
      BiConsumer<Learner, ScheduledRound> beforeRound) {
    check(playback, warnings);
    HistoryFeed feed = new HistoryFeed(playback, schedule, true, beforeRound);
    schedule.playWithLaterOutlooks(feed);
    return feed;
  }

  private static void check(Playback playback, Consumer<String> warnings) {
    Spec spec = playback.spec();
    if (spec.network() != null) {
      throw new InvalidInputException("this needs a lone learner. Remove 'network' from the spec.");
    }
    checkTeaches(playback);
    if (playback.lacksStock()) {
      warnings.accept(
          "the log holds sales and does not say what each item had, so they count as demand. Name"
              + " the column of stock in log.spent.");
    }
  }

  static void checkTeaches(Playback playback) {
    Spec spec = playback.spec();
    if (spec.feedback().isOutcomes() && spec.model() == null && !playback.isModelBased()) {
      throw new InvalidInputException(
          "a history of outcomes teaches nothing without what was spent. Name its columns in"
              + " log.spent.");
    }
  }
}

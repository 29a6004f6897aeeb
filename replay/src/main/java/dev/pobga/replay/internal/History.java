package dev.pobga.replay.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.logs.internal.read.Round;
import java.util.Map;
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
   * Learners#giveOutlooks}, the ones for later rounds included.
   *
   * @param playback one that was opened with {@link Playback#offline} or {@link SpecFile#byPeriod}
   * @throws InvalidInputException if an outlook cannot be met, or the log teaches nothing
   */
  public static History of(Playback playback, Consumer<String> warnings) {
    return of(playback, playback.schedule(), warnings);
  }

  /** The same for a part of the playback's schedule. */
  public static History of(Playback playback, RoundSchedule schedule, Consumer<String> warnings) {
    return of(playback, schedule, warnings, (learner, next) -> {});
  }

  /** The same, showing the learner to the caller just before each round is fed to it. */
  static History of(
      Playback playback,
      RoundSchedule schedule,
      Consumer<String> warnings,
      BiConsumer<Learner, ScheduledRound> beforeRound) {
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

    LocalDriver driver = new LocalDriver(spec, Map.of(), schedule.start());
    driver.learner().beginHistory();
    schedule.playWithLaterOutlooks(
        new RoundSchedule.Listener() {
          @Override
          public void outlook(Outlook outlook) {
            driver.give(outlook);
          }

          @Override
          public void round(ScheduledRound next) {
            beforeRound.accept(driver.learner(), next);
            driver.feed(
                playback.history(next.round().reports().get(0), driver.played(next.number())));
          }

          @Override
          public void report(Round report) {
            driver.feed(playback.history(report, null));
          }

          @Override
          public void advanceTo(long time) {
            driver.advanceTo(time);
          }
        });
    return new History(driver.learner(), driver.now());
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

package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.logs.internal.playback.PlanInForce;

/** Where a lone learner runs while its log is played by a {@link RoundSchedule}. */
public interface ScheduleDriver extends AutoCloseable {
  /** Gives the learner an outlook, which it has before anything that comes later. */
  void give(Outlook outlook);

  /** The plan that was fixed for the round that is now being played. */
  PlanInForce played(long round);

  /** Gives the learner the feedback of the round that is being played. */
  void feed(Event event);

  /** Moves the learner's clock forward, which closes the periods that have ended. */
  void advanceTo(long time);

  /** The plan of the furthest round that has one, once all the above has been handled. */
  double[] nextPlan();

  /** The learner's counts, once it has used so many events. */
  LearnerCounts counts(long used);

  @Override
  default void close() {}
}

package dev.pobga.core.internal.learner;

import java.util.Locale;

/** Why a decision was published. */
public enum Reason {
  /** The learner is new. */
  START,
  /** A block filled. */
  BLOCK,
  /** A partly filled block ran out of time. */
  MAX_WAIT,
  /** A calendar period and its grace ended. */
  PERIOD,
  /** The spec changed. */
  REVISION,
  /** An outlook changed a round that already had a plan. */
  OUTLOOK,
  /** A late report changed what the open round's plan rests on. */
  REPORT,
  /** An operator held the plan, or pinned one. */
  PAUSE,
  /** An operator ended a pause. */
  RESUME,
  /** An operator returned the learner to what it knew earlier. */
  ROLLBACK;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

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
  REPORT;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}

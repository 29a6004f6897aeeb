package dev.pobga.streams.internal.topology;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.streams.internal.state.InputRecord;

/**
 * Runs one key's work in its turns on the thread, and says when to try again after a turn was
 * refused or the learner failed. Nothing here is stored.
 */
final class KeySteps {
  private static final long TURN_RETRY_MS = 20;

  /** How often a learner that is set aside is tried again. */
  private static final long PROBLEM_RETRY_MS = 10_000;

  /** A guess at how long a spec takes to apply, which lets small ones go first. */
  private static final long NANOS_A_SPEC_BYTE = 20_000;

  private final LearnerLifecycle lifecycle;
  private final KeyStatus status;
  private final CommitInterval commitInterval;
  private final ThreadShare share;
  private final ThreadShare.Turn turn;

  private long turnRetryAt;
  private long problemRetryAt;

  KeySteps(
      String key,
      LearnerLifecycle lifecycle,
      KeyStatus status,
      CommitInterval commitInterval,
      ThreadShare share) {
    this.lifecycle = lifecycle;
    this.status = status;
    this.commitInterval = commitInterval;
    this.share = share;
    turn = share.turnOf(key);
  }

  boolean mayStep(long now) {
    return !commitInterval.isOverdue() && isGranted(turn.mayStep(), now);
  }

  /** As {@link #mayStep}, but a block may close though the transaction is overdue. */
  boolean mayClose(long now) {
    return isGranted(turn.mayStep(), now);
  }

  boolean mayApply(InputRecord spec, long now) {
    return isGranted(turn.mayTake(NANOS_A_SPEC_BYTE * spec.size()), now);
  }

  private boolean isGranted(boolean granted, long now) {
    turnRetryAt = granted ? 0 : now + TURN_RETRY_MS;
    return granted;
  }

  /** Runs a step of the learner, and returns false if that has set it aside. */
  boolean survives(Runnable step, long now) {
    long block = block();
    long start = share.start();
    try {
      step.run();
      return true;
    } catch (LearnerFailure e) {
      problemRetryAt = now + PROBLEM_RETRY_MS;
      status.publishBy(now);
      return false;
    } finally {
      if (turn.took(start, block() != block)) {
        lifecycle.saveLearner();
      }
    }
  }

  /** Runs work that builds the learner anew, and so may cure one that is set aside. */
  void rebuild(Runnable work, long now) {
    problemRetryAt = now;
    long start = share.start();
    try {
      work.run();
    } finally {
      turn.took(start, true);
    }
  }

  /** Gives a learner that is set aside another try. */
  void retry(long now) {
    if (lifecycle.problem() != null) {
      problemRetryAt = now + PROBLEM_RETRY_MS;
      lifecycle.retry();
    }
  }

  long turnRetryAt() {
    return turnRetryAt;
  }

  long problemRetryAt() {
    return problemRetryAt;
  }

  boolean isSlow() {
    return turn.isSlow();
  }

  /** Gives up the turn of a learner that has been deleted. */
  void leave() {
    turn.leave();
  }

  private long block() {
    Learner learner = lifecycle.learner();
    return learner == null ? 0 : learner.block();
  }
}

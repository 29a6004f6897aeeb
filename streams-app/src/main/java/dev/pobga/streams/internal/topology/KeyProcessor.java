package dev.pobga.streams.internal.topology;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.Durations;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.CheckpointBudget;
import dev.pobga.streams.internal.state.HoldQueue;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one key's inputs in order, and decides when each is used and when a block closes. Those
 * that cannot be used yet wait in one queue: for a spec, a schema, a neighbour, a repair, or the
 * key's turn on the thread. Each ends up used, a known repeat, or rejected.
 */
final class KeyProcessor {

  /**
   * The longest spent on held events at one go, which keeps a long queue out of one transaction.
   */
  private static final long DRAIN_NANOS = Duration.ofMillis(200).toNanos();

  /** How soon to look again whether a spec is among the records that are still unread. */
  private static final long EXPIRY_RETRY_MS = 500;

  private final String key;
  private final Settings settings;
  private final KeyStateStore store;
  private final BacklogDetector backlog;
  private final ReadProgress.Task progress;
  private final CommitInterval commitInterval;
  private final HoldQueue held;
  private final LearnerLifecycle lifecycle;
  private final KeyStatus status;
  private final KeySteps steps;
  private final InputFeeder feeder;

  /** This object's own fields, as they were last saved. */
  private byte @Nullable [] savedFields;

  /** When to look again whether a period may close, or a held event expire. Neither is stored. */
  private long closeRetryAt;

  private long expiryRetryAt;

  KeyProcessor(
      String key,
      KeyStateStore store,
      OutputForwarder forwarder,
      SpecCache specs,
      CheckpointBudget budget,
      BacklogDetector backlog,
      ReadProgress.Task progress,
      ThreadShare share) {
    this.key = key;
    this.store = store;
    this.backlog = backlog;
    this.progress = progress;
    settings = forwarder.settings();
    commitInterval = forwarder.commitInterval();
    held = new HoldQueue(store, settings.holdEvents());
    long start = share.start();
    lifecycle = new LearnerLifecycle(key, store, forwarder, specs, budget);
    share.end(start);
    status = new KeyStatus(key, forwarder, lifecycle, held, store);
    steps = new KeySteps(key, lifecycle, status, commitInterval, share);
    feeder =
        new InputFeeder(
            settings, lifecycle, steps, status, new KeyControls(key, store, forwarder, lifecycle));
    savedFields = store.get(KeyStateStore.PROCESSOR, 0);
    if (savedFields != null) {
      transfer(Transfer.loader(savedFields));
      held.loadMarks();
    }
  }

  String key() {
    return key;
  }

  /** Handles a record of any input topic, and will publish its status by {@code statusBy}. */
  void receive(InputRecord input, long now, long statusBy) {
    feeder.attempt(input, () -> route(input, now));
    drain(now);
    status.publishBy(statusBy);
  }

  private void route(InputRecord input, long now) {
    if (feeder.isSpec(input)) {
      receiveSpec(input, now);
    } else if (feeder.isControl(input)) {
      receiveControl(input, now);
    } else if (input.topic().equals(settings.topics().consensus())) {
      feeder.receiveState(input, now);
    } else {
      // What can never be read need not wait to be rejected.
      Input decoded = feeder.read(input, held.isEmpty(), now);
      boolean isNext = held.isEmpty() && lifecycle.problem() == null && readyAt() <= now;
      if (decoded == null
          || !isNext
          || !steps.mayStep(now)
          || !feeder.feed(decoded, input, false, now)) {
        // Waiting for a turn must not cost an event, so a full queue is worked off out of turn.
        while (!held.hasRoom(input, true) && drainDeadline() <= now) {
          takeFirst(held.peek(), now);
        }
        held.add(input, lifecycle.hasSpec(), () -> waitingFor(now));
      }
    }
  }

  /** A spec keeps its place behind inputs that wait only for their turn, and passes all others. */
  private void receiveSpec(InputRecord input, long now) {
    if (input.value() == null) {
      delete(input, now);
    } else if (held.isEmpty() ? !steps.mayApply(input, now) : waitsOnlyForTurn()) {
      held.addSpec(input, () -> waitingFor(now));
    } else {
      feeder.applySpec(input, now);
      held.passSpecs();
    }
  }

  /** A control keeps its place as a spec does. It may be the cure for what the others wait for. */
  private void receiveControl(InputRecord input, long now) {
    if (!held.isEmpty() && waitsOnlyForTurn()) {
      held.add(input, true, () -> waitingFor(now));
    } else {
      feeder.applyControl(input, false, now);
    }
  }

  private boolean waitsOnlyForTurn() {
    Spec spec = lifecycle.spec();
    return lifecycle.problem() == null
        && feeder.registryProblem() == null
        && (spec == null ? held.hasSpec() : spec.network() == null);
  }

  /** A deletion waits for nothing, so that it frees the thread of a slow learner. */
  private void delete(InputRecord input, long now) {
    long started = System.nanoTime();
    while (!steps.isSlow() && drainDeadline() <= now && System.nanoTime() - started < DRAIN_NANOS) {
      takeFirst(held.peek(), now);
    }
    boolean existed = lifecycle.hasSpec() || held.hasSpec();
    feeder.applySpec(input, now);
    if (existed && !lifecycle.hasSpec()) {
      held.outliveLearner();
      steps.leave();
    }
  }

  /** Does whatever has come due. */
  void tick(long now, long statusBy) {
    if (workDeadline() <= now) {
      steps.retry(now);
      boolean drains = drainDeadline() <= now;
      drain(now);
      boolean waits = awaitsEvents(now);
      if (waits) {
        // The more keys are waiting, the later this is, which bounds the work of looking again.
        closeRetryAt = statusBy;
      } else if (isDueToClose(now) && steps.mayClose(now)) {
        steps.survives(() -> lifecycle.tick(now), now);
      }
      if (drains || !waits) {
        status.publishBy(statusBy);
      }
    }
    status.publishIfDue(feeder.registryProblem(), now);
  }

  /** Whether a block is due to close, and nothing that came before then waits for its turn. */
  private boolean isDueToClose(long now) {
    Learner learner = lifecycle.learner();
    return learner != null
        && lifecycle.problem() == null
        && learner.deadline() <= now
        && (drainDeadline() > now || held.peek().received() >= learner.deadline());
  }

  /** Whether periods are due to close, and events that were sent in them may still be unused. */
  private boolean awaitsEvents(long now) {
    Learner learner = lifecycle.learner();
    Calendar every = learner == null ? null : learner.spec().algorithm().every();
    if (learner == null || every == null || learner.deadline() > now) {
      return false;
    }
    // Every period before the present one closes at once.
    long sentBy = Math.max(learner.deadline(), every.periodOf(now));
    return !progress.hasRead(sentBy, now) || (!held.isEmpty() && held.peek().sent() < sentBy);
  }

  /** Null if the key has neither a spec nor events. */
  @Nullable Status status(long now) {
    return status.read(feeder.registryProblem(), now);
  }

  LearnerLifecycle lifecycle() {
    return lifecycle;
  }

  /** When {@link #tick} next has something to do. */
  long deadline() {
    return Math.min(status.due(), workDeadline());
  }

  private long workDeadline() {
    if (lifecycle.problem() != null) {
      return steps.problemRetryAt();
    }
    Learner learner = lifecycle.learner();
    return Math.max(
        steps.turnRetryAt(),
        Math.min(
            drainDeadline(),
            learner == null ? Learner.NEVER : Math.max(learner.deadline(), closeRetryAt)));
  }

  private long drainDeadline() {
    if (held.isEmpty() || lifecycle.problem() != null) {
      return Learner.NEVER;
    }
    if (held.isFirstForDeleted() || (held.hasSpec() && feeder.isSpec(held.peek()))) {
      return 0;
    }
    return lifecycle.hasSpec()
        ? Math.max(readyAt(), feeder.registryRetryAt())
        : Math.max(expiryOf(held.peek()), expiryRetryAt);
  }

  private long expiryOf(InputRecord input) {
    return feeder.isControl(input) ? 0 : input.received() + settings.holdFor().toMillis();
  }

  /** When the next event can be used or rejected. */
  private long readyAt() {
    Learner learner = lifecycle.learner();
    if (learner == null) {
      return lifecycle.spec() != null ? 0 : Learner.NEVER;
    }
    long readyAt = learner.readyAt();
    return readyAt == 0 ? 0 : Math.max(readyAt, backlog.caughtUpAt());
  }

  private String waitingFor(long now) {
    if (lifecycle.problem() != null) {
      return "their learner, which is set aside";
    }
    if (feeder.registryProblem() != null) {
      return "their schema, as " + feeder.registryProblem();
    }
    Learner learner = lifecycle.learner();
    if (learner == null) {
      return "a spec";
    }
    NeighbourStatus neighbours = learner.neighbours(now);
    return neighbours == null || neighbours.waitingFor().isEmpty()
        ? "their turn"
        : "agent " + Text.list(neighbours.waitingFor());
  }

  private void drain(long now) {
    if (held.isEmpty()) {
      feeder.forgetRegistryProblem();
      return;
    }
    long started = System.nanoTime();
    while (drainDeadline() <= now
        && System.nanoTime() - started < DRAIN_NANOS
        && !commitInterval.isOverdue()) {
      InputRecord input = held.peek();
      if (!held.isFirstForDeleted()
          && !(feeder.isSpec(input) ? steps.mayApply(input, now) : steps.mayStep(now))) {
        break;
      }
      takeFirst(input, now);
    }
    // A spec that waits behind an input that cannot be used may be the cure.
    if (held.hasSpec() && drainDeadline() > now && feeder.registryProblem() == null) {
      InputRecord spec = held.lastSpec();
      feeder.attempt(spec, () -> feeder.applySpec(spec, now));
      held.passSpecs();
    }
  }

  private void takeFirst(InputRecord input, long now) {
    feeder.forgetRegistryProblem();
    if (!feeder.attempt(input, () -> feedHeld(input, now))) {
      held.drop(input);
    }
  }

  private void feedHeld(InputRecord input, long now) {
    if (feeder.isSpec(input)) {
      if (!held.isFirstPassed()) {
        feeder.applySpec(input, now);
      }
      held.drop(input);
      return;
    }
    if (feeder.isControl(input)) {
      feeder.applyControl(input, held.isFirstForDeleted(), now);
      held.drop(input);
      return;
    }
    if (held.isFirstForDeleted()) {
      throw new InvalidInputException("its learner was deleted before this was used.");
    }
    if (!lifecycle.hasSpec()) {
      // After an outage the time is up at once, though the spec may have come and be unread.
      if (!progress.hasRead(expiryOf(input), now)) {
        expiryRetryAt = now + EXPIRY_RETRY_MS;
        return;
      }
      throw new InvalidInputException(
          "no spec for learner %s came within %s. Apply one, and send the %s again."
              .formatted(
                  Text.quote(key),
                  Durations.format(settings.holdFor()),
                  input.topic().equals(settings.topics().outlooks()) ? "outlook" : "event"));
    }
    Input decoded = feeder.read(input, true, now);
    if (decoded != null && feeder.feed(decoded, input, held.size() > 1, now)) {
      held.drop(input);
    }
  }

  /** Writes this key's state, in the same transaction as its outputs. */
  void save() {
    lifecycle.save();
    byte[] now = status.isForgotten() ? null : Transfer.save(this::transfer);
    if (!Arrays.equals(now, savedFields)) {
      savedFields = now;
      store.put(KeyStateStore.PROCESSOR, 0, now);
    }
  }

  long heapBytes() {
    return 600 + lifecycle.heapBytes();
  }

  private void transfer(Transfer io) {
    status.transfer(io);
    held.transfer(io);
    lifecycle.transfer(io);
  }
}

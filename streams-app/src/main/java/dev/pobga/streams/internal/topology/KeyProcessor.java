package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.Durations;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.HoldQueue;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One key: its {@link LearnerLifecycle}, the events and outlooks that wait in one queue, and its
 * status. Each ends up used, a known repeat, or rejected. They wait for a spec, a schema, a
 * neighbour, a repair, or the key's turn on the thread.
 */
final class KeyProcessor {

  /**
   * The longest spent on held events at one go, which keeps a long queue out of one transaction.
   */
  private static final long DRAIN_NANOS = Duration.ofMillis(200).toNanos();

  private static final long RETRY_MS = 100;
  private static final long TURN_RETRY_MS = 20;

  /** How often a learner that is set aside is tried again. */
  private static final long PROBLEM_RETRY_MS = 10_000;

  /** A guess at how long a spec takes to apply, which lets small ones go first. */
  private static final long NANOS_A_SPEC_BYTE = 20_000;

  private final String key;
  private final Settings settings;
  private final KeyStateStore store;
  private final OutputForwarder forwarder;
  private final BacklogDetector backlog;
  private final CommitInterval commitInterval;
  private final HoldQueue held;
  private final LearnerLifecycle lifecycle;
  private final ThreadShare share;
  private final ThreadShare.Turn turn;

  /** This object's own fields, as they were last saved. */
  private byte @Nullable [] savedFields;

  private long rejected;
  private String lastRejection = "";

  /** Why the first held event's schema is not known, and when to ask again. Neither is stored. */
  private @Nullable String registryProblem;

  private long retryAt;

  /** When to look again whether a period that is due may close. It is not stored either. */
  private long closeRetryAt;

  /** When to ask again for a turn, and when to try a learner that is set aside. Nor are these. */
  private long turnRetryAt;

  private long problemRetryAt;

  private long statusDue = Learner.NEVER;

  KeyProcessor(
      String key,
      KeyStateStore store,
      OutputForwarder forwarder,
      SpecCache specs,
      BacklogDetector backlog,
      ThreadShare share) {
    this.key = key;
    this.share = share;
    turn = share.turnOf(key);
    this.store = store;
    this.forwarder = forwarder;
    this.backlog = backlog;
    settings = forwarder.settings();
    commitInterval = forwarder.commitInterval();
    held = new HoldQueue(store, settings.holdEvents());
    long start = share.start();
    lifecycle = new LearnerLifecycle(key, store, forwarder, specs);
    share.end(start);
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
    attempt(input, () -> route(input, now));
    drain(now);
    statusDue = Math.min(statusDue, statusBy);
  }

  private void route(InputRecord input, long now) {
    if (isSpec(input)) {
      receiveSpec(input, now);
    } else if (input.topic().equals(settings.topics().consensus())) {
      AgentState state = AgentStates.decode(input.value());
      survives(() -> lifecycle.receive(state, now, input.size()), now);
    } else {
      // What can never be read need not wait to be rejected.
      Input decoded = read(input, held.isEmpty(), now);
      boolean isNext = held.isEmpty() && lifecycle.problem() == null && readyAt() <= now;
      if (decoded == null || !isNext || !mayStep(now) || !feed(decoded, input, false, now)) {
        // Waiting for a turn must not cost an event, so a full queue is worked off out of turn.
        while (!held.hasRoom(input, true) && drainDeadline() <= now) {
          takeFirst(held.peek(), now);
        }
        held.add(input, lifecycle.hasSpec(), () -> waitingFor(now));
      }
    }
  }

  private boolean isSpec(InputRecord input) {
    Topics topics = settings.topics();
    return input.topic().equals(topics.specs()) || input.topic().equals(topics.rerouted());
  }

  /** A spec keeps its place behind inputs that wait only for their turn, and passes all others. */
  private void receiveSpec(InputRecord input, long now) {
    if (input.value() == null) {
      delete(input, now);
    } else if (held.isEmpty() ? !mayApply(input, now) : waitsOnlyForTurn()) {
      held.addSpec(input, () -> waitingFor(now));
    } else {
      applySpec(input, now);
      held.passSpecs();
    }
  }

  private boolean waitsOnlyForTurn() {
    Spec spec = lifecycle.spec();
    return lifecycle.problem() == null
        && registryProblem == null
        && (spec == null ? held.hasSpec() : spec.network() == null);
  }

  /** A deletion waits for nothing, so that it frees the thread of a slow learner. */
  private void delete(InputRecord input, long now) {
    long started = System.nanoTime();
    while (!turn.isSlow() && drainDeadline() <= now && System.nanoTime() - started < DRAIN_NANOS) {
      takeFirst(held.peek(), now);
    }
    boolean existed = lifecycle.hasSpec() || held.hasSpec();
    applySpec(input, now);
    if (existed && !lifecycle.hasSpec()) {
      held.outliveLearner();
      turn.leave();
    }
  }

  private void applySpec(InputRecord input, long now) {
    byte[] value = input.value();
    Map<String, byte[]> initialStates = InitialStates.decode(input.header());
    problemRetryAt = now;
    long start = share.start();
    try {
      noteSpec(
          input.topic().equals(settings.topics().specs())
              ? lifecycle.applySent(value, initialStates, now)
              : lifecycle.apply(
                  value == null ? null : new String(value, UTF_8), initialStates, now),
          now);
    } finally {
      turn.took(start, true);
    }
  }

  private boolean mayStep(long now) {
    return !commitInterval.isOverdue() && isGranted(turn.mayStep(), now);
  }

  private boolean mayApply(InputRecord spec, long now) {
    return isGranted(turn.mayTake(NANOS_A_SPEC_BYTE * spec.size()), now);
  }

  private boolean isGranted(boolean granted, long now) {
    turnRetryAt = granted ? 0 : now + TURN_RETRY_MS;
    return granted;
  }

  /** Runs a step of the learner, and returns false if that has set it aside. */
  private boolean survives(Runnable step, long now) {
    long block = block();
    long start = share.start();
    try {
      step.run();
      return true;
    } catch (LearnerFailure e) {
      problemRetryAt = now + PROBLEM_RETRY_MS;
      statusDue = now;
      return false;
    } finally {
      if (turn.took(start, block() != block)) {
        lifecycle.saveLearner();
      }
    }
  }

  private long block() {
    Learner learner = lifecycle.learner();
    return learner == null ? 0 : learner.block();
  }

  /** The outlook or event, or null if an event's schema is not known yet. */
  private @Nullable Input read(InputRecord input, boolean first, long now) {
    if (input.topic().equals(settings.topics().outlooks())) {
      return new Input.NewOutlook(OutlookJson.decode(input.value()));
    }
    try {
      return settings.serdes().read(input.topic(), input.value(), input.header());
    } catch (RegistryUnavailable e) {
      if (first) {
        registryProblem = e.getMessage();
        retryAt = now + RETRY_MS;
      }
      return null;
    }
  }

  private void noteSpec(boolean changed, long now) {
    if (changed) {
      statusDue = now;
    }
    if (changed && !lifecycle.hasSpec()) {
      rejected = 0;
      lastRejection = "";
    }
  }

  /** Does whatever has come due. */
  void tick(long now, long statusBy, ReadProgress.Task progress) {
    if (workDeadline() <= now) {
      if (lifecycle.problem() != null) {
        problemRetryAt = now + PROBLEM_RETRY_MS;
        lifecycle.retry();
      }
      boolean drains = drainDeadline() <= now;
      drain(now);
      boolean waits = awaitsEvents(now, progress);
      if (waits) {
        // The more keys are waiting, the later this is, which bounds the work of looking again.
        closeRetryAt = statusBy;
      } else if (isDueToClose(now) && isGranted(turn.mayStep(), now)) {
        survives(() -> lifecycle.tick(now), now);
      }
      if (drains || !waits) {
        statusDue = Math.min(statusDue, statusBy);
      }
    }
    if (statusDue <= now) {
      statusDue = Learner.NEVER;
      forwarder.status(key, status(now));
    }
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
  private boolean awaitsEvents(long now, ReadProgress.Task progress) {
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
    if (isUnused()) {
      return null;
    }
    Spec spec = lifecycle.spec();
    Learner learner = lifecycle.learner();
    LearnerCounts counts = learner == null ? LearnerCounts.NONE : learner.counts();
    Fit fit = learner == null ? null : learner.fit();
    NeighbourStatus neighbours = learner == null ? null : learner.neighbours(now);
    Network network = spec == null || neighbours != null ? null : spec.network();
    return new Status(
        JsonVersion.JSON,
        state(),
        counts.used(),
        counts.repeated(),
        rejected,
        held.size(),
        counts.clipped(),
        counts.oracleCalls(),
        counts.cutShort(),
        counts.messages(),
        lastRejection.isEmpty() ? null : lastRejection,
        now,
        learner == null ? null : learner.spec().feedback().key(),
        learner == null ? null : learner.spec().items().size(),
        learner == null ? null : learner.block(),
        learner == null ? null : learner.decidedAt(),
        held.isEmpty() ? null : registryProblem,
        learner == null || fit == null
            ? null
            : Status.Curve.byItem(fit.curves()::at, learner.spec().items(), learner.base()),
        neighbours == null ? null : neighbours.waitingFor(),
        neighbours == null ? null : neighbours.silent(),
        neighbours == null ? null : neighbours.disagreeing(),
        network == null ? null : unknownPeers(network),
        lifecycle.outlooks() == 0 ? null : lifecycle.outlooks(),
        learner == null || learner.logs().isEmpty() ? null : learner.logs(),
        learner == null || lifecycle.outlooks() == 0 ? null : learner.outlooksWaiting(),
        lifecycle.problem());
  }

  private String state() {
    if (lifecycle.problem() != null) {
      return Status.SET_ASIDE;
    }
    if (lifecycle.spec() == null) {
      return held.hasSpec() ? Status.STARTING : Status.WAITING;
    }
    return lifecycle.learner() == null ? "network" : Status.RUNNING;
  }

  private List<String> unknownPeers(Network network) {
    return network.remote().values().stream()
        .distinct()
        .filter(peer -> !settings.peers().contains(peer))
        .toList();
  }

  LearnerLifecycle lifecycle() {
    return lifecycle;
  }

  /** When {@link #tick} next has something to do. */
  long deadline() {
    return Math.min(statusDue, workDeadline());
  }

  private long workDeadline() {
    if (lifecycle.problem() != null) {
      return problemRetryAt;
    }
    Learner learner = lifecycle.learner();
    return Math.max(
        turnRetryAt,
        Math.min(
            drainDeadline(),
            learner == null ? Learner.NEVER : Math.max(learner.deadline(), closeRetryAt)));
  }

  private long drainDeadline() {
    if (held.isEmpty() || lifecycle.problem() != null) {
      return Learner.NEVER;
    }
    if (held.isFirstForDeleted() || (held.hasSpec() && isSpec(held.peek()))) {
      return 0;
    }
    return lifecycle.hasSpec()
        ? Math.max(readyAt(), retryAt)
        : held.peek().received() + settings.holdFor().toMillis();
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
    if (registryProblem != null) {
      return "their schema, as " + registryProblem;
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

  private boolean isUnused() {
    return !lifecycle.hasSpec() && held.isEmpty();
  }

  private void drain(long now) {
    if (held.isEmpty()) {
      registryProblem = null;
      return;
    }
    long started = System.nanoTime();
    while (drainDeadline() <= now
        && System.nanoTime() - started < DRAIN_NANOS
        && !commitInterval.isOverdue()) {
      InputRecord input = held.peek();
      if (!held.isFirstForDeleted() && !(isSpec(input) ? mayApply(input, now) : mayStep(now))) {
        break;
      }
      takeFirst(input, now);
    }
    // A spec that waits behind an input that cannot be used may be the cure.
    if (held.hasSpec() && drainDeadline() > now && registryProblem == null) {
      InputRecord spec = held.lastSpec();
      attempt(spec, () -> applySpec(spec, now));
      held.passSpecs();
    }
  }

  private void takeFirst(InputRecord input, long now) {
    registryProblem = null;
    if (!attempt(input, () -> feedHeld(input, now))) {
      held.drop(input);
    }
  }

  private void feedHeld(InputRecord input, long now) {
    if (isSpec(input)) {
      if (!held.isFirstPassed()) {
        applySpec(input, now);
      }
      held.drop(input);
      return;
    }
    if (held.isFirstForDeleted()) {
      throw new InvalidInputException("its learner was deleted before this was used.");
    }
    if (!lifecycle.hasSpec()) {
      throw new InvalidInputException(
          "no spec for learner %s came within %s. Apply one, and send the %s again."
              .formatted(
                  Text.quote(key),
                  Durations.format(settings.holdFor()),
                  input.topic().equals(settings.topics().outlooks()) ? "outlook" : "event"));
    }
    Input decoded = read(input, true, now);
    if (decoded != null && feed(decoded, input, held.size() > 1, now)) {
      held.drop(input);
    }
  }

  /** False if the input must be given again, as only a part was used or the learner failed. */
  private boolean feed(Input decoded, InputRecord input, boolean moreWait, long now) {
    if (decoded instanceof Event event) {
      return feedEvent(event, input, moreWait, now);
    }
    if (lifecycle.learner() == null) {
      throw new InvalidInputException(
          "this learner is a network, which takes no outlooks. Apply a changed spec.");
    }
    return survives(() -> lifecycle.accept((Input.NewOutlook) decoded, input, now), now);
  }

  private boolean feedEvent(Event event, InputRecord input, boolean moreWait, long now) {
    Learner learner = lifecycle.learner();
    if (learner == null) {
      Spec spec = requireNonNull(lifecycle.spec());
      throw new InvalidInputException(
          "this learner is a network. Key each event by its agent, as in %s."
              .formatted(Text.quote(spec.keys().get(0))));
    }
    String topic = settings.topics().feedback(learner.feedback());
    if (!input.topic().equals(topic)) {
      throw new InvalidInputException(
          "this learner has 'feedback: %s'. Send its events to %s."
              .formatted(learner.feedback().key(), topic));
    }
    learner.setBusy(moreWait);
    Event part = learner.firstPartOf(event);
    Event given = part != null ? part : RecordTimes.dated(event, learner.spec(), input.sent(), now);
    return survives(() -> lifecycle.accept(given, input, now), now) && part == null;
  }

  /** False if the record was rejected. */
  private boolean attempt(InputRecord input, Runnable work) {
    try {
      work.run();
      return true;
    } catch (Throwable e) {
      // A spec runs solvers and users' own code. If it fails there, the learner keeps its last one.
      lastRejection =
          e instanceof InvalidInputException
              ? String.valueOf(e.getMessage())
              : (isSpec(input) ? "the spec could not be built: " : "the record could not be read: ")
                  + LearnerFailure.of(e).reason();
      rejected++;
      forwarder.reject(key.getBytes(UTF_8), input, lastRejection);
      return false;
    }
  }

  /** Writes this key's state, in the same transaction as its outputs. */
  void save() {
    lifecycle.save();
    boolean forgotten = isUnused() && statusDue == Learner.NEVER;
    byte[] now = forgotten ? null : Transfer.save(this::transfer);
    if (!Arrays.equals(now, savedFields)) {
      savedFields = now;
      store.put(KeyStateStore.PROCESSOR, 0, now);
    }
  }

  long heapBytes() {
    return 600 + lifecycle.heapBytes();
  }

  private void transfer(Transfer io) {
    rejected = io.whole(rejected);
    lastRejection = io.text(lastRejection);
    statusDue = io.whole(statusDue);
    held.transfer(io);
    lifecycle.transfer(io);
  }
}

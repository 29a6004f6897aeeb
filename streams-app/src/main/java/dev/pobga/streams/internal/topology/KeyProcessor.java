package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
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
import org.jspecify.annotations.Nullable;

/**
 * One key: its {@link LearnerLifecycle}, the events and outlooks that wait in one queue, and its
 * status. Each ends up used, a known repeat, or rejected.
 */
final class KeyProcessor {

  /**
   * The longest spent on held events at one go, which keeps a long queue out of one transaction.
   */
  private static final long DRAIN_NANOS = Duration.ofMillis(200).toNanos();

  private static final long RETRY_MS = 100;

  private final String key;
  private final Settings settings;
  private final KeyStateStore store;
  private final OutputForwarder forwarder;
  private final BacklogDetector backlog;
  private final CommitInterval commitInterval;
  private final HoldQueue held;
  private final LearnerLifecycle lifecycle;

  /** This object's own fields, as they were last saved. */
  private byte @Nullable [] savedFields;

  private long rejected;
  private String lastRejection = "";

  /** Why the first held event's schema is not known, and when to ask again. Neither is stored. */
  private @Nullable String registryProblem;

  private long retryAt;

  /** When to look again whether a period that is due may close. It is not stored either. */
  private long closeRetryAt;

  private long statusDue = Learner.NEVER;

  KeyProcessor(
      String key,
      KeyStateStore store,
      OutputForwarder forwarder,
      SpecCache specs,
      BacklogDetector backlog) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
    this.backlog = backlog;
    settings = forwarder.settings();
    commitInterval = forwarder.commitInterval();
    held = new HoldQueue(store, settings.holdEvents());
    lifecycle = new LearnerLifecycle(key, store, forwarder, specs);
    savedFields = store.get(KeyStateStore.PROCESSOR, 0);
    if (savedFields != null) {
      transfer(Transfer.loader(savedFields));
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
    Topics topics = settings.topics();
    byte[] value = input.value();
    if (input.topic().equals(topics.specs())) {
      noteSpec(lifecycle.applySent(value, InitialStates.decode(input.header()), now), now);
    } else if (input.topic().equals(topics.rerouted())) {
      noteSpec(
          lifecycle.apply(
              value == null ? null : new String(value, UTF_8),
              InitialStates.decode(input.header()),
              now),
          now);
    } else if (input.topic().equals(topics.consensus())) {
      lifecycle.receive(AgentStates.decode(value), now);
    } else {
      // What can never be read need not wait to be rejected.
      Input decoded = read(input, held.isEmpty(), now);
      if (decoded != null && held.isEmpty() && readyAt() <= now && !commitInterval.isOverdue()) {
        feed(decoded, input, now);
      } else {
        held.add(input, () -> waitingFor(now));
      }
    }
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
    if (changed && lifecycle.spec() == null) {
      rejected = 0;
      lastRejection = "";
    }
  }

  /** Does whatever has come due. */
  void tick(long now, long statusBy, ReadProgress.Task progress) {
    if (workDeadline() <= now) {
      boolean drains = drainDeadline() <= now;
      drain(now);
      boolean waits = awaitsEvents(now, progress);
      if (waits) {
        // The more keys are waiting, the later this is, which bounds the work of looking again.
        closeRetryAt = statusBy;
      } else {
        lifecycle.tick(now);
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
        spec == null ? "waiting for its spec" : learner == null ? "network" : Status.RUNNING,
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
        learner == null || lifecycle.outlooks() == 0 ? null : learner.outlooksWaiting());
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
    Learner learner = lifecycle.learner();
    return Math.min(
        drainDeadline(),
        learner == null ? Learner.NEVER : Math.max(learner.deadline(), closeRetryAt));
  }

  private long drainDeadline() {
    if (held.isEmpty()) {
      return Learner.NEVER;
    }
    return lifecycle.spec() != null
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
    return lifecycle.spec() == null && held.isEmpty();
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
      registryProblem = null;
      long waiting = held.size();
      if (!attempt(input, () -> feedHeld(input, now)) && held.size() == waiting) {
        held.drop(input);
      }
    }
  }

  private void feedHeld(InputRecord input, long now) {
    if (lifecycle.spec() == null) {
      throw new InvalidInputException(
          "no spec for learner %s came within %s. Apply one, and send the %s again."
              .formatted(
                  Text.quote(key),
                  Durations.format(settings.holdFor()),
                  input.topic().equals(settings.topics().outlooks()) ? "outlook" : "event"));
    }
    Input decoded = read(input, true, now);
    if (decoded != null) {
      held.drop(input);
      feed(decoded, input, now);
    }
  }

  private void feed(Input decoded, InputRecord input, long now) {
    if (decoded instanceof Event event) {
      feedEvent(event, input, now);
    } else if (lifecycle.learner() == null) {
      throw new InvalidInputException(
          "this learner is a network, which takes no outlooks. Apply a changed spec.");
    } else {
      lifecycle.accept((Input.NewOutlook) decoded, input, now);
    }
  }

  private void feedEvent(Event event, InputRecord input, long now) {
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
    learner.setBusy(!held.isEmpty());
    lifecycle.accept(RecordTimes.dated(event, learner.spec(), input.sent(), now), input, now);
  }

  /** False if the record was rejected. */
  private boolean attempt(InputRecord input, Runnable work) {
    try {
      work.run();
      return true;
    } catch (InvalidInputException e) {
      rejected++;
      lastRejection = String.valueOf(e.getMessage());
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

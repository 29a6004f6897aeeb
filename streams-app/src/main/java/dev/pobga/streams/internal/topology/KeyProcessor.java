package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.spec.internal.Durations;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.HoldQueue;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One key: its {@link LearnerLifecycle}, the events that wait, and its status. Each event ends up
 * used, a known repeat, or rejected.
 */
final class KeyProcessor {

  /**
   * The longest spent on held events at one go, which keeps a long queue out of one transaction.
   */
  private static final long DRAIN_NANOS = Duration.ofMillis(200).toNanos();

  private static final long RETRY_MS = 100;

  private final String key;
  private final Settings settings;
  private final KeyStateStore shelf;
  private final OutputForwarder outbox;
  private final BacklogDetector stalls;
  private final CommitInterval pace;
  private final HoldQueue held;
  private final LearnerLifecycle tenant;

  /** This seat's own fields, as the shelf has them. */
  private byte @Nullable [] ledger;

  private long rejected;
  private String lastRejection = "";

  /** Why the first held event's schema is not known, and when to ask again. Neither is stored. */
  private @Nullable String registryProblem;

  private long retryAt;
  private long statusDue = Learner.NEVER;

  KeyProcessor(
      String key,
      Settings settings,
      KeyStateStore shelf,
      OutputForwarder outbox,
      SpecCache specs,
      BacklogDetector stalls,
      CommitInterval pace) {
    this.pace = pace;
    this.stalls = stalls;
    this.key = key;
    this.settings = settings;
    this.shelf = shelf;
    this.outbox = outbox;
    held = new HoldQueue(shelf, settings.holdEvents());
    tenant = new LearnerLifecycle(key, shelf, outbox, specs, settings.recordBytes());
    ledger = shelf.get(KeyStateStore.LEDGER, 0);
    if (ledger != null) {
      transfer(Transfer.loader(ledger));
    }
  }

  String key() {
    return key;
  }

  /** Handles a record of any input topic, and will publish its status by {@code statusBy}. */
  void receive(InputRecord envelope, long now, long statusBy) {
    attempt(envelope, () -> route(envelope, now));
    drain(now);
    statusDue = Math.min(statusDue, statusBy);
  }

  private void route(InputRecord envelope, long now) {
    Topics topics = settings.topics();
    byte[] value = envelope.value();
    if (envelope.topic().equals(topics.specs())) {
      noteSpec(tenant.applySent(value, InitialStates.decode(envelope.header()), now), now);
    } else if (envelope.topic().equals(topics.rerouted())) {
      noteSpec(
          tenant.apply(
              value == null ? null : new String(value, UTF_8),
              InitialStates.decode(envelope.header()),
              now),
          now);
    } else if (envelope.topic().equals(topics.consensus())) {
      tenant.receive(AgentStates.decode(value), now);
    } else {
      // What can never be read need not wait to be rejected.
      Event event = read(envelope, held.isEmpty(), now);
      if (event != null && held.isEmpty() && readyAt() <= now && !pace.isOverdue()) {
        feed(event, envelope, now);
      } else {
        held.add(envelope, () -> waitingFor(now));
      }
    }
  }

  /** The event, or null if its schema is not known yet. */
  private @Nullable Event read(InputRecord envelope, boolean first, long now) {
    try {
      return settings.wire().read(envelope.value(), envelope.header());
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
    if (changed && tenant.spec() == null) {
      rejected = 0;
      lastRejection = "";
    }
  }

  /** Does whatever has come due. */
  void tick(long now, long statusBy) {
    if (workDeadline() <= now) {
      drain(now);
      tenant.tick(now);
      statusDue = Math.min(statusDue, statusBy);
    }
    if (statusDue <= now) {
      statusDue = Learner.NEVER;
      outbox.status(key, status(now));
    }
  }

  /** Null if the key has neither a spec nor events. */
  @Nullable Map<String, @Nullable Object> status(long now) {
    return isVacant()
        ? null
        : Status.of(tenant, settings, rejected, lastRejection, held.size(), registryProblem, now);
  }

  LearnerLifecycle tenant() {
    return tenant;
  }

  /** When {@link #tick} next has something to do. */
  long deadline() {
    return Math.min(statusDue, workDeadline());
  }

  private long workDeadline() {
    Learner learner = tenant.learner();
    return Math.min(drainDeadline(), learner == null ? Learner.NEVER : learner.deadline());
  }

  private long drainDeadline() {
    if (held.isEmpty()) {
      return Learner.NEVER;
    }
    return tenant.spec() != null
        ? Math.max(readyAt(), retryAt)
        : held.peek().received() + settings.holdFor().toMillis();
  }

  /** When the next event can be used or rejected. */
  private long readyAt() {
    Learner learner = tenant.learner();
    if (learner == null) {
      return tenant.spec() != null ? 0 : Learner.NEVER;
    }
    long readyAt = learner.readyAt();
    return readyAt == 0 ? 0 : Math.max(readyAt, stalls.caughtUpAt());
  }

  private String waitingFor(long now) {
    if (registryProblem != null) {
      return "their schema, as " + registryProblem;
    }
    Learner learner = tenant.learner();
    if (learner == null) {
      return "a spec";
    }
    NeighbourStatus neighbours = learner.neighbours(now);
    return neighbours == null || neighbours.waitingFor().isEmpty()
        ? "their turn"
        : "agent " + Text.list(neighbours.waitingFor());
  }

  private boolean isVacant() {
    return tenant.spec() == null && held.isEmpty();
  }

  private void drain(long now) {
    if (held.isEmpty()) {
      registryProblem = null;
      return;
    }
    long started = System.nanoTime();
    while (drainDeadline() <= now
        && System.nanoTime() - started < DRAIN_NANOS
        && !pace.isOverdue()) {
      InputRecord envelope = held.peek();
      registryProblem = null;
      long waiting = held.size();
      if (!attempt(envelope, () -> feedHeld(envelope, now)) && held.size() == waiting) {
        held.drop(envelope);
      }
    }
  }

  private void feedHeld(InputRecord envelope, long now) {
    if (tenant.spec() == null) {
      throw new InvalidInputException(
          "no spec for learner %s came within %s. Apply one, and send the event again."
              .formatted(Text.quote(key), Durations.format(settings.holdFor())));
    }
    Event event = read(envelope, true, now);
    if (event != null) {
      held.drop(envelope);
      feed(event, envelope, now);
    }
  }

  private void feed(Event event, InputRecord envelope, long now) {
    Learner learner = tenant.learner();
    if (learner == null) {
      Spec spec = requireNonNull(tenant.spec());
      throw new InvalidInputException(
          "this learner is a network. Key each event by its agent, as in %s."
              .formatted(Text.quote(spec.keys().get(0))));
    }
    String topic = settings.topics().feedback(learner.feedback());
    if (!envelope.topic().equals(topic)) {
      throw new InvalidInputException(
          "this learner has 'feedback: %s'. Send its events to %s."
              .formatted(learner.feedback().key(), topic));
    }
    learner.setBusy(!held.isEmpty());
    tenant.accept(event, envelope, now);
  }

  /** False if the record was rejected. */
  private boolean attempt(InputRecord envelope, Runnable work) {
    try {
      work.run();
      return true;
    } catch (InvalidInputException e) {
      rejected++;
      lastRejection = String.valueOf(e.getMessage());
      outbox.reject(key.getBytes(UTF_8), envelope, lastRejection);
      return false;
    }
  }

  /** Writes this key's state, in the same transaction as its outputs. */
  void save() {
    tenant.save();
    boolean forgotten = isVacant() && statusDue == Learner.NEVER;
    byte[] now = forgotten ? null : Transfer.save(this::transfer);
    if (!Arrays.equals(now, ledger)) {
      ledger = now;
      shelf.put(KeyStateStore.LEDGER, 0, now);
    }
  }

  long heapBytes() {
    return 600 + tenant.heapBytes();
  }

  private void transfer(Transfer io) {
    rejected = io.whole(rejected);
    lastRejection = io.text(lastRejection);
    statusDue = io.whole(statusDue);
    held.transfer(io);
    tenant.transfer(io);
  }
}

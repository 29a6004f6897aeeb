package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.state.HoldQueue;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One key's status: its rejections, what it says, and when it is next to be published. */
final class KeyStatus {
  private final String key;
  private final OutputForwarder forwarder;
  private final LearnerLifecycle lifecycle;
  private final HoldQueue held;
  private final KeyStateStore store;

  private long rejected;
  private String lastRejection = "";
  private long due = Learner.NEVER;

  KeyStatus(
      String key,
      OutputForwarder forwarder,
      LearnerLifecycle lifecycle,
      HoldQueue held,
      KeyStateStore store) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
    this.lifecycle = lifecycle;
    this.held = held;
  }

  void publishBy(long time) {
    due = Math.min(due, time);
  }

  long due() {
    return due;
  }

  void publishIfDue(@Nullable String registryProblem, long now) {
    if (due <= now) {
      Silence stored = storedSilence();
      Silence silence = silence(stored, now);
      if (!Objects.equals(silence, stored)) {
        store.put(
            KeyStateStore.SILENCE, 0, silence == null ? null : Transfer.save(silence::transfer));
      }
      due = Learner.NEVER;
      forwarder.status(key, read(registryProblem, silence, now));
    }
  }

  private @Nullable Silence storedSilence() {
    byte[] bytes = store.get(KeyStateStore.SILENCE, 0);
    return bytes == null ? null : Silence.starting(0, 0).transfer(Transfer.loader(bytes));
  }

  /** The stored record, brought up to date. The first release kept none. */
  private @Nullable Silence silence(@Nullable Silence stored, long now) {
    Learner learner = lifecycle.learner();
    if (learner == null) {
      return lifecycle.problem() == null ? null : stored;
    }
    long used = learner.counts().used();
    if (stored == null) {
      return due == Learner.NEVER ? null : Silence.starting(used, now);
    }
    return stored.after(used, now);
  }

  void reject(InputRecord input, String reason) {
    lastRejection = reason;
    rejected++;
    forwarder.reject(key.getBytes(UTF_8), input, reason);
  }

  /** Notes that the key has a new spec, or has been deleted. */
  void specChanged(long now) {
    publishBy(now);
    if (!lifecycle.hasSpec()) {
      rejected = 0;
      lastRejection = "";
    }
  }

  /** Null if the key has neither a spec nor events. */
  @Nullable Status read(@Nullable String registryProblem, long now) {
    return read(registryProblem, silence(storedSilence(), now), now);
  }

  private @Nullable Status read(
      @Nullable String registryProblem, @Nullable Silence silence, long now) {
    if (isUnused()) {
      return null;
    }
    Spec spec = lifecycle.spec();
    Learner learner = lifecycle.learner();
    LearnerCounts counts = learner == null ? LearnerCounts.NONE : learner.counts();
    Fit fit = learner == null ? null : learner.fit();
    NeighbourStatus neighbours = learner == null ? null : learner.neighbours(now);
    Network network = spec == null || neighbours != null ? null : spec.network();
    Calendar every = spec == null ? null : spec.algorithm().every();
    // One whose events wait, or that is set aside, has another trouble than silence.
    Long silentFrom =
        silence == null || spec == null || !held.isEmpty() || lifecycle.problem() != null
            ? null
            : silence.tooLongFrom(spec);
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
        (learner != null && learner.isPaused()) ? true : null,
        lifecycle.problem(),
        every == null ? null : every.every(),
        every == null ? null : every.zone().getId(),
        learner == null ? null : learner.gain(),
        silence == null ? null : silence.heard(),
        silentFrom,
        silence == null || silentFrom == null || now < silentFrom ? null : now - silence.heard());
  }

  private String state() {
    if (lifecycle.problem() != null) {
      return Status.SET_ASIDE;
    }
    if (lifecycle.spec() == null) {
      return held.hasSpec() ? Status.STARTING : Status.WAITING;
    }
    Learner learner = lifecycle.learner();
    if (learner != null && learner.isCatchingUp()) {
      return Status.CATCHING_UP;
    }
    return learner == null ? "network" : Status.RUNNING;
  }

  private List<String> unknownPeers(Network network) {
    return network.remote().values().stream()
        .distinct()
        .filter(peer -> !forwarder.settings().peers().contains(peer))
        .toList();
  }

  private boolean isUnused() {
    return !lifecycle.hasSpec() && held.isEmpty();
  }

  /** Whether nothing is left to store or to publish. */
  boolean isForgotten() {
    return isUnused() && due == Learner.NEVER;
  }

  void transfer(Transfer io) {
    rejected = io.whole(rejected);
    lastRejection = io.text(lastRejection);
    due = io.whole(due);
  }
}

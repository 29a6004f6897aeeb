package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.consensus.ReceivedStates;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a key's spec makes of it: a learner, one agent of a network, or the network's own name,
 * which only forwards the spec to its agents. This applies and retires specs, and keeps the
 * journal.
 */
final class LearnerLifecycle {
  private final String key;
  private final KeyStateStore store;
  private final OutputForwarder forwarder;
  private final SpecCache specs;
  private final Journal journal;

  private @Nullable Spec spec;
  private boolean sharesSpec;
  private @Nullable Learner learner;
  private long outlooks;

  /** The decision in force as it was published, until it is saved. */
  private byte @Nullable [] unsaved;

  LearnerLifecycle(String key, KeyStateStore store, OutputForwarder forwarder, SpecCache specs) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
    this.specs = specs;
    journal = new Journal(key, store, forwarder);
    String json = storedJson();
    if (json != null) {
      SpecCache.Resolved resolved = specs.resolve(key, json);
      spec = resolved.spec();
      sharesSpec = resolved.isShared();
      learner = isNetworkName(spec) ? null : Learner.restore(spec, key, store, outputs());
      byte[] count = store.get(KeyStateStore.OUTLOOK_COUNT, 0);
      outlooks = count == null ? 0 : Transfer.loader(count).whole(0);
    }
  }

  @Nullable Spec spec() {
    return spec;
  }

  @Nullable Learner learner() {
    return learner;
  }

  /** Applies a record of the specs topic; true if anything changed. */
  boolean applySent(byte @Nullable [] value, Map<String, byte[]> initialStates, long now) {
    if (value == null) {
      return key.equals(Network.learnerOf(key)) && apply(null, initialStates, now);
    }
    String text = new String(value, UTF_8);
    if (specs.isApproved(key, text)) {
      return apply(text, initialStates, now);
    }
    SpecFile file = SpecFile.parse("spec", value);
    Spec sent = checked(file);
    String name = sent.learner();
    if (!name.equals(key)) {
      throw new InvalidInputException(
          "the spec is for learner %s, but its key is %s. Make them the same."
              .formatted(Text.quote(name), Text.quote(key)));
    }
    String json = file.toJson();
    forwarder.settings().checkPublishable(sent, json);
    specs.approve(json, name);
    return apply(json, initialStates, now);
  }

  /** Resolving runs solvers and users' own code. Whatever fails there must not stop the stream. */
  private static Spec checked(SpecFile file) {
    try {
      return file.resolve();
    } catch (RuntimeException e) {
      throw e instanceof InvalidInputException
          ? e
          : new InvalidInputException("the spec could not be built: " + e, e);
    }
  }

  /** Applies a spec in canonical JSON, or retires the key with null; true if anything changed. */
  boolean apply(@Nullable String json, Map<String, byte[]> initialStates, long now) {
    if (Objects.equals(json, storedJson())) {
      return false;
    }
    SpecCache.Resolved resolved = json == null ? null : specs.resolve(key, json);
    Spec next = resolved == null ? null : resolved.spec();
    Set<String> leaving = new TreeSet<>(agentKeys(spec));
    agentKeys(next).forEach(leaving::remove);
    leaving.forEach(agent -> forwarder.forwardSpec(agent, null, null));
    agentKeys(next).forEach(agent -> forwarder.forwardSpec(agent, json, initialStates.get(agent)));
    if (json != null && next != null && !isNetworkName(next)) {
      byte[] initialState = learner == null ? initialStates.get(key) : null;
      if (initialState != null) {
        // An initial state that does not fit is refused before anything is written.
        Learner unused = Learner.inMemory(next, key, initialState);
      }
      if ((next.journal() && !journal.isOn()) || journal.needsSnapshot(now)) {
        snapshot(now);
      }
      if (learner == null) {
        learner = Learner.create(next, key, store, outputs(), now, initialState);
      } else {
        learner.accept(new Input.Revision(next), now);
      }
      journal.spec(json, initialState, now);
    } else if (learner != null) {
      learner = null;
      unsaved = null;
      store.clearPages();
      store.put(KeyStateStore.DECISION, 0, null);
      if (outlooks > 0) {
        outlooks = 0;
        store.put(KeyStateStore.OUTLOOK_COUNT, 0, null);
      }
      forwarder.retired(key);
    }
    if (learner == null || !learner.spec().journal()) {
      journal.stop(now);
    }
    spec = next;
    sharesSpec = resolved != null && resolved.isShared();
    store.put(KeyStateStore.SPEC, 0, json == null ? null : Transfer.save(io -> io.text(json)));
    return true;
  }

  /** Gives the learner an event. All that it is given passes the journal here. */
  void accept(Event event, InputRecord from, long now) {
    InstanceCounts counts = forwarder.counts();
    boolean isNew = ready(now).accept(event, now);
    if (!event.isClock()) {
      (isNew ? counts.used() : counts.repeated()).increment();
    }
    journal.event(event, from, now);
  }

  void accept(Input.NewOutlook outlook, InputRecord from, long now) {
    ready(now).accept(outlook, now);
    journal.outlook(from, now);
    forwarder.counts().outlooks().increment();
    outlooks++;
    store.put(KeyStateStore.OUTLOOK_COUNT, 0, Transfer.save(io -> io.whole(outlooks)));
  }

  /** How many outlooks the learner has taken. */
  long outlooks() {
    return outlooks;
  }

  void receive(AgentState agentState, long now) {
    if (learner == null) {
      ReceivedStates.put(store, agentState);
    } else {
      ready(now).accept(new Input.NeighbourState(agentState), now);
      journal.agentState(agentState, now);
    }
  }

  void tick(long now) {
    if (learner != null && learner.deadline() <= now) {
      ready(now).accept(Input.TICK, now);
      journal.tick(now);
    }
  }

  private Learner ready(long now) {
    if (journal.needsSnapshot(now)) {
      snapshot(now);
    }
    return requireNonNull(learner);
  }

  private void snapshot(long now) {
    if (learner != null) {
      learner.save();
    }
    journal.snapshot(learner == null ? null : storedJson(), now);
  }

  private Outputs outputs() {
    return forwarder.of(key, journal, decision -> unsaved = decision);
  }

  /** The learner's decision in force, as it was published. */
  PublishedDecision decision() {
    if (requireNonNull(learner).hasSteadyDecision()) {
      return PublishedDecision.of(learner.decision());
    }
    byte[] published =
        unsaved != null
            ? unsaved
            : Transfer.loader(requireNonNull(store.get(KeyStateStore.DECISION, 0))).bytes(null);
    return PublishedDecision.decode(requireNonNull(published));
  }

  long heapBytes() {
    long ofSpec = spec == null || sharesSpec ? 0 : 1024 + 256L * spec.items().size();
    return ofSpec + (learner == null ? 0 : learner.heapBytes());
  }

  void save() {
    if (learner != null) {
      learner.save();
    }
    if (unsaved != null && learner != null && !learner.hasSteadyDecision()) {
      store.put(KeyStateStore.DECISION, 0, Transfer.save(io -> io.bytes(unsaved)));
    }
    unsaved = null;
  }

  void transfer(Transfer io) {
    journal.transfer(io);
  }

  private boolean isNetworkName(Spec of) {
    return of.network() != null && key.equals(of.learner());
  }

  private List<String> agentKeys(@Nullable Spec of) {
    return of != null && isNetworkName(of) ? of.localKeys() : List.of();
  }

  @Nullable String storedJson() {
    byte[] stored = store.get(KeyStateStore.SPEC, 0);
    return stored == null ? null : Transfer.loader(stored).text("");
  }
}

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
import dev.pobga.core.internal.state.OverlayPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.state.Checkpoint;
import dev.pobga.streams.internal.state.CheckpointBudget;
import dev.pobga.streams.internal.state.Checkpoints;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import dev.pobga.streams.internal.state.UndoLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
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

  /** The learner and its spec are written through this, so that they can be rolled back. */
  private final UndoLog pages;

  private final Checkpoints checkpoints;

  private @Nullable Spec spec;
  private boolean sharesSpec;
  private @Nullable AtomicLearner learner;
  private long outlooks;

  /** Why the learner is set aside. It is not stored, so that a restart tries it again. */
  private @Nullable String problem;

  /** The decision in force as it was published, until it is saved. */
  private byte @Nullable [] unsaved;

  LearnerLifecycle(
      String key,
      KeyStateStore store,
      OutputForwarder forwarder,
      SpecCache specs,
      CheckpointBudget budget) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
    this.specs = specs;
    journal = new Journal(key, store, forwarder);
    pages = new UndoLog(store);
    checkpoints = new Checkpoints(store, pages, budget);
    load();
  }

  private void load() {
    String json = storedJson();
    if (json == null) {
      return;
    }
    byte[] count = store.get(KeyStateStore.OUTLOOK_COUNT, 0);
    outlooks = count == null ? 0 : Transfer.loader(count).whole(0);
    try {
      checkpoints.load();
      SpecCache.Resolved resolved = specs.resolve(key, json);
      learner = isNetworkName(resolved.spec()) ? null : restore(resolved.spec());
      spec = resolved.spec();
      sharesSpec = resolved.isShared();
    } catch (Throwable e) {
      problem = "it cannot be loaded: " + LearnerFailure.of(e).reason();
    }
  }

  private AtomicLearner restore(Spec under) {
    return AtomicLearner.restore(under, key, pages, this::outputs);
  }

  /** Whether a spec is stored, even one that cannot be loaded. */
  boolean hasSpec() {
    return spec != null || problem != null;
  }

  /** Null if there is none, or it cannot be loaded. */
  @Nullable Spec spec() {
    return spec;
  }

  @Nullable Learner learner() {
    return learner == null ? null : learner.learner();
  }

  /** Why the learner is set aside; null if it is not. */
  @Nullable String problem() {
    return problem;
  }

  /** Gives a learner that is set aside another try. */
  void retry() {
    if (problem != null) {
      problem = null;
      if (spec == null) {
        load();
      }
    }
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
    SpecFile file = SpecFile.parse("spec", value).refusingSources();
    Spec sent = file.resolveNew(warning -> {});
    String name = sent.learner();
    if (!name.equals(key)) {
      throw new InvalidInputException(
          "the spec is for learner %s, but its key is %s. Make them the same."
              .formatted(Text.quote(name), Text.quote(key)));
    }
    String json = file.toJson();
    forwarder.settings().checkPublishable(sent, json);
    specs.approve(json, name, text.equals(json) ? sent : null);
    return apply(json, initialStates, now);
  }

  /** Applies a spec in canonical JSON, or retires the key with null; true if anything changed. */
  boolean apply(@Nullable String json, Map<String, byte[]> initialStates, long now) {
    if (Objects.equals(json, storedJson())) {
      return false;
    }
    SpecCache.Resolved resolved = json == null ? null : specs.resolve(key, json);
    Spec next = resolved == null ? null : resolved.spec();
    String stored = storedJson();
    Set<String> leaving =
        new TreeSet<>(
            agentKeys(spec == null && stored != null ? StandIns.withAgentsOf(stored) : spec));
    boolean hasState = learner != null || store.read(Pages.Kind.HEAD, 0) != null;
    if (json == null || next == null || isNetworkName(next)) {
      if (hasState) {
        retire();
      }
    } else if (learner == null && hasState) {
      repair(StandIns.repaired(requireNonNull(stored), json), next, json, now);
    } else {
      startOrRevise(next, json, learner == null ? initialStates.get(key) : null, now);
    }
    agentKeys(next).forEach(leaving::remove);
    leaving.forEach(agent -> forwarder.forwardSpec(agent, null, null));
    agentKeys(next).forEach(agent -> forwarder.forwardSpec(agent, json, initialStates.get(agent)));
    if (learner == null || next == null || !next.journal()) {
      journal.stop(now);
    }
    spec = next;
    problem = null;
    sharesSpec = resolved != null && resolved.isShared();
    pages.put(KeyStateStore.SPEC, 0, json == null ? null : Transfer.save(io -> io.text(json)));
    return true;
  }

  private void startOrRevise(Spec next, String json, byte @Nullable [] initialState, long now) {
    if (initialState != null) {
      // An initial state that does not fit is refused before the journal starts.
      Learner unused = Learner.inMemory(next, key, initialState);
    }
    boolean journalWasOn = journal.isOn();
    if ((next.journal() && !journalWasOn) || journal.needsSnapshot(now)) {
      snapshot(now);
    }
    try {
      if (learner == null) {
        learner = AtomicLearner.create(next, key, pages, this::outputs, now, initialState);
        if (next.network() == null) {
          checkpoints.begin(learner.learner(), now);
        }
      } else {
        learner.accept(new Input.Revision(next), now, 0);
      }
    } catch (Throwable e) {
      if (!journalWasOn) {
        journal.stop(now);
      }
      throw e;
    }
    journal.spec(json, initialState, now);
  }

  /** No audit could build the old spec either, so the journal starts again after this revision. */
  private void repair(Spec standIn, Spec next, String json, long now) {
    AtomicLearner repaired = restore(standIn);
    repaired.learner().moveIntoSet();
    journal.stop(now);
    repaired.accept(new Input.Revision(next), now, 0);
    learner = repaired;
    if (next.journal()) {
      journal.snapshot(json, now);
    }
  }

  private void retire() {
    forget();
    forwarder.retired(key);
  }

  private void forget() {
    forwarder.endHistory(key);
    learner = null;
    unsaved = null;
    checkpoints.clear();
    store.clearPages();
    store.put(KeyStateStore.DECISION, 0, null);
    if (outlooks > 0) {
      outlooks = 0;
      store.put(KeyStateStore.OUTLOOK_COUNT, 0, null);
    }
  }

  /** Gives the learner an event. All that it is given passes the journal here. */
  void accept(Event event, InputRecord from, long now) {
    InstanceCounts counts = forwarder.counts();
    Learner present = requireNonNull(learner());
    boolean isAlone = present.spec().network() == null;
    if (isAlone && checkpoints.isDue(event, present, now)) {
      saveLearner();
      checkpoints.take(present.spec(), now);
    }
    boolean isNew = give(event, now, from.size());
    if (isAlone && isNew) {
      checkpoints.used(event, present, now);
    }
    if (!event.isClock()) {
      (isNew ? counts.used() : counts.repeated()).increment();
    }
    journal.event(event, from, now);
  }

  void accept(Input.NewOutlook outlook, InputRecord from, long now) {
    give(outlook, now, from.size());
    journal.outlook(from, now);
    forwarder.counts().outlooks().increment();
    outlooks++;
    store.put(KeyStateStore.OUTLOOK_COUNT, 0, Transfer.save(io -> io.whole(outlooks)));
  }

  /** Pauses or resumes the learner; true if that changed anything. */
  boolean accept(Control control, InputRecord from, long now) {
    boolean changed = give(control.toInput(), now, from.size());
    journal.control(JournalEntry.Kind.CONTROL, from, control, now);
    return changed;
  }

  /**
   * Returns the learner to what it knew at a time, and gives the checkpoint; null if nothing is to
   * be undone.
   */
  @Nullable Checkpoint rollBack(String to, InputRecord from, long now) {
    Learner present = requireNonNull(learner());
    Checkpoint checkpoint = checkpoints.find(to, present.spec(), now);
    if (checkpoint == null) {
      return null;
    }
    saveLearner();
    UndoLog.Earlier earlier = checkpoints.read(checkpoint);
    boolean isRevised = !earlier.spec().equals(storedJson());
    // It is done on a copy, so that a failure leaves no trace.
    Pages.InMemory copy = new Pages.InMemory();
    earlier.pages().forEach(copy::write);
    List<Runnable> unsent = new ArrayList<>();
    Learner back =
        Learner.restore(specs.resolve(key, earlier.spec()).spec(), key, copy, outputs(unsent::add));
    back.replace(present, isRevised, now);
    back.saveWhole();

    if (journal.needsSnapshot(now)) {
      snapshot(now);
    }
    journal.earlier(earlier, now);
    checkpoints.returnTo(checkpoint);
    pages.replaceAll(copy);
    learner = restore(present.spec());
    problem = null;
    unsent.forEach(Runnable::run);
    journal.control(
        JournalEntry.Kind.ROLLBACK, from, Json.object("to", to, "revised", isRevised), now);
    return checkpoint;
  }

  LearnerExport export(InputRecord from, long now) {
    saveLearner();
    journal.control(JournalEntry.Kind.EXPORT, from, Map.of(), now);
    return new LearnerExport(key, requireNonNull(storedJson()), store.pages());
  }

  /** Puts an exported learner in the place of whatever the key has. */
  void importState(LearnerExport export, InputRecord from, long now) {
    SpecCache.Resolved resolved = specs.resolve(key, export.spec());
    Input.Arrival arrival = new Input.Arrival(learner == null ? 0 : learner.learner().block());
    // An export that does not open is refused before anything is given up for it.
    Learner.restore(
            resolved.spec(),
            key,
            new OverlayPages(export.pages()),
            trial ->
                forwarder
                    .settings()
                    .serdes()
                    .write(forwarder.settings().topics().decisions(), trial.decision()))
        .accept(arrival, now);

    journal.stop(now);
    forget();
    export.pages().forEach(store::write);
    store.put(KeyStateStore.SPEC, 0, Transfer.save(io -> io.text(export.spec())));
    spec = resolved.spec();
    sharesSpec = resolved.isShared();
    problem = null;
    learner = restore(spec);
    checkpoints.begin(learner.learner(), now);
    if (spec.journal()) {
      snapshot(now);
    }
    give(arrival, now, 0);
    journal.control(JournalEntry.Kind.IMPORT, from, Map.of("last_block", arrival.lastBlock()), now);
  }

  /** How many outlooks the learner has taken. */
  long outlooks() {
    return outlooks;
  }

  void receive(AgentState agentState, long now, int bytes) {
    if (learner == null) {
      ReceivedStates.put(store, agentState);
    } else {
      give(new Input.NeighbourState(agentState), now, bytes);
      journal.agentState(agentState, now);
    }
  }

  void tick(long now) {
    if (learner != null && learner.learner().deadline() <= now) {
      give(Input.TICK, now, 0);
      journal.tick(now);
    }
  }

  /**
   * Gives the learner an input, which leaves no trace if it is refused or fails.
   *
   * @throws LearnerFailure once the learner has been set aside
   */
  private boolean give(Input input, long now, int bytes) {
    if (journal.needsSnapshot(now)) {
      snapshot(now);
    }
    try {
      return requireNonNull(learner).accept(input, now, bytes);
    } catch (Throwable e) {
      // A tick that was merely refused would come again at once.
      if (e instanceof InvalidInputException refusal && !input.equals(Input.TICK)) {
        throw refusal;
      }
      LearnerFailure failure = LearnerFailure.of(e);
      problem = "it failed with " + failure.reason();
      throw failure;
    }
  }

  private void snapshot(long now) {
    saveLearner();
    journal.snapshot(learner == null ? null : storedJson(), now);
  }

  private Outputs outputs(Consumer<Runnable> later) {
    return forwarder.of(key, journal, decision -> unsaved = decision, later);
  }

  /** The learner's decision in force, as it was published. */
  PublishedDecision decision() {
    Learner present = requireNonNull(learner());
    if (present.hasSteadyDecision()) {
      return PublishedDecision.of(present.decision());
    }
    byte[] published =
        unsaved != null
            ? unsaved
            : Transfer.loader(requireNonNull(store.get(KeyStateStore.DECISION, 0))).bytes(null);
    return PublishedDecision.decode(requireNonNull(published));
  }

  long heapBytes() {
    long ofSpec = spec == null || sharesSpec ? 0 : 1024 + 256L * spec.items().size();
    return 200 + pages.heapBytes() + ofSpec + (learner == null ? 0 : learner.heapBytes());
  }

  /** Saves what the learner has learnt, so that no later failure makes it learn that again. */
  void saveLearner() {
    if (learner != null) {
      learner.save();
    }
  }

  void save() {
    saveLearner();
    checkpoints.save();
    if (unsaved != null && learner != null && !learner.learner().hasSteadyDecision()) {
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

package dev.pobga.replay.internal.audit;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies one key's journal to a learner of its own, and checks each entry and decision. */
final class JournalReplay {
  private final String key;
  private final PublishedDecisions published;
  private final List<Decision> decided = new ArrayList<>();
  private final Outputs outputs = from -> decided.add(from.decision());

  private @Nullable JournalEntry last;

  /** Null until a snapshot has been read, and after a stop. */
  private @Nullable Pages pages;

  /** The snapshot whose pages are being read. */
  private @Nullable JournalEntry opening;

  /** The spec and pages that a rollback is about to return to. */
  private @Nullable JournalEntry earlier;

  private Pages earlierPages = new Pages.InMemory();

  private @Nullable Learner learner;
  private long since;

  /** The first record that is not as it was written. */
  @Nullable Difference altered;

  /** The first decision that is not reproduced. Nothing is checked after it. */
  @Nullable Difference differs;

  /**
   * The first decision of the first release that today's learner makes otherwise. Decisions are
   * checked again from the snapshot that the upgrade wrote.
   */
  private @Nullable Difference outdated;

  private final ReleaseChanges changes = new ReleaseChanges();

  /** Whether a later pobga than the first release has written a snapshot. */
  private boolean upgraded;

  long entries;
  long passedOver;
  long decisions;
  long onTopic;

  JournalReplay(String key, PublishedDecisions published) {
    this.key = key;
    this.published = published;
  }

  /** What was found. A journal that has been altered gets no explanation from its age. */
  Stream<Difference> differences() {
    Difference old = outdated == null || altered == null ? outdated : outdated.because(null);
    return Stream.of(altered, old, differs).filter(Objects::nonNull);
  }

  void read(long offset, byte @Nullable [] value) {
    if (differs != null) {
      return;
    }
    try {
      JournalEntry entry = JournalEntry.decode(value);
      checkChain(offset, entry);
      last = entry.kind() == JournalEntry.Kind.STOP ? null : entry;
      if (entry.hasEdition() && !upgraded) {
        // The live learner went on from the state that the first release had left, and so does
        // this.
        upgraded = true;
        stop(entry.time());
      }
      boolean canStart =
          entry.kind() == JournalEntry.Kind.SNAPSHOT && (outdated == null || upgraded);
      if (pages == null && !canStart) {
        passedOver++;
        return;
      }
      entries++;
      decided.clear();
      apply(entry);
      if (!upgraded && learner != null) {
        changes.ran(learner.spec());
      }
      checkDecisions(offset, entry);
    } catch (RuntimeException e) {
      // An altered entry can fail in any way, and the live learner did not.
      String why = e instanceof InvalidInputException ? e.getMessage() : e.toString();
      differs = new Difference(key, null, offset, "this entry cannot be applied: " + why);
    }
  }

  private void checkChain(long offset, JournalEntry entry) {
    String fault = null;
    if (entry.digest() != entry.sealed().digest()) {
      fault =
          "entry %d (%s) was altered: it does not give its own digest."
              .formatted(entry.sequence(), entry.kind().key());
    } else if (last != null && entry.previous() != last.digest()) {
      fault =
          "entry %d was not written after entry %d: one was removed, added or replaced."
              .formatted(entry.sequence(), last.sequence());
    }
    if (altered == null && fault != null) {
      altered = new Difference(key, null, offset, fault);
    }
  }

  private void apply(JournalEntry entry) {
    if (pages == null) {
      pages = new Pages.InMemory();
      opening = entry;
      since = entry.time();
      return;
    }
    if (opening != null && entry.kind() != JournalEntry.Kind.PAGE) {
      if (!opening.text().isEmpty()) {
        learner = Learner.restore(specOf(opening), key, pages, outputs);
        since = Math.max(since, learner.decision().time());
      }
      opening = null;
    }
    long now = entry.time();
    switch (entry.kind()) {
      case SNAPSHOT -> {
        // Later snapshots are for audits that start there. This one has the state already.
      }
      case PAGE -> {
        if (opening != null || earlier != null) {
          String[] address = entry.text().split(" ", 2);
          (opening != null ? pages : earlierPages)
              .write(
                  Pages.Kind.of(Byte.parseByte(address[0])),
                  Long.parseLong(address[1]),
                  entry.bytes());
        }
      }
      case SPEC -> {
        if (learner == null) {
          byte[] initialState = entry.bytes().length == 0 ? null : entry.bytes();
          learner = Learner.create(specOf(entry), key, pages, outputs, now, initialState);
        } else {
          learner.accept(new Input.Revision(specOf(entry)), now);
        }
      }
      case EVENT -> requireNonNull(learner).accept(Events.decode(entry.bytes()), now);
      case OUTLOOK ->
          requireNonNull(learner)
              .accept(new Input.NewOutlook(OutlookJson.decode(entry.bytes())), now);
      case MESSAGE ->
          requireNonNull(learner)
              .accept(new Input.NeighbourState(AgentStates.decode(entry.bytes())), now);
      case TICK -> requireNonNull(learner).accept(Input.TICK, now);
      case CONTROL -> requireNonNull(learner).accept(Control.decode(entry.bytes()).toInput(), now);
      case EARLIER -> {
        earlier = entry;
        earlierPages = new Pages.InMemory();
      }
      case ROLLBACK -> {
        Learner back = Learner.restore(specOf(requireNonNull(earlier)), key, earlierPages, outputs);
        back.replace(requireNonNull(learner), Json.read(entry.bytes()).flag("revised"), now);
        learner = back;
        earlier = null;
      }
      case EXPORT -> {
        // It changed nothing.
      }
      case IMPORT ->
          requireNonNull(learner)
              .accept(new Input.Arrival(Json.read(entry.bytes()).whole("last_block")), now);
      case STOP -> stop(now);
    }
  }

  private void stop(long now) {
    finish(now);
    pages = null;
    learner = null;
  }

  private static Spec specOf(JournalEntry entry) {
    return SpecFile.parse("the journal's spec", entry.text()).resolve();
  }

  private void checkDecisions(long offset, JournalEntry entry) {
    List<Long> digests = new ArrayList<>();
    Difference found = null;
    boolean isAsJournalled = true;
    for (Decision decision : decided) {
      PublishedDecision replayed = PublishedDecision.of(decision);
      digests.add(replayed.digest());
      PublishedDecisions.Name name =
          new PublishedDecisions.Name(key, decision.block(), decision.time());
      decisions++;
      if (published.has(name)) {
        onTopic++;
        isAsJournalled &= entry.decisions().contains(published.digestOf(name, replayed));
        String what = published.match(name, replayed);
        if (what != null && found == null) {
          found = new Difference(key, decision.block(), offset, what);
        }
      }
    }
    if (found == null && !digests.equals(entry.decisions())) {
      found =
          new Difference(
              key,
              decided.isEmpty() ? null : decided.get(0).block(),
              offset,
              decided.isEmpty()
                  ? "the live learner published a decision here, and the journal gives none."
                  : "the journal gives a decision that is not the one published here.");
    }
    if (found == null) {
      return;
    }
    // No release has changed when decisions are made, or lets its two topics disagree.
    String why =
        upgraded || !isAsJournalled || digests.size() != entry.decisions().size()
            ? null
            : changes.explanation();
    if (why == null) {
      differs = found;
    } else {
      outdated = found.because(why);
      pages = null;
      learner = null;
    }
  }

  /** Checks that the journal has given all that was published before the given time. */
  void finish(long before) {
    PublishedDecisions.Name left =
        pages == null || differs != null ? null : published.firstLeft(key, since, before);
    if (left != null) {
      differs =
          new Difference(
              key,
              left.block(),
              null,
              "this decision was published, and the journal does not give it.");
    }
  }
}

package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import dev.pobga.streams.internal.state.UndoLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes what is applied to one key, in the transaction that applies it. The order of records
 * across topics and of the clock cannot be had again from the inputs, so an audit needs this.
 */
final class Journal {
  /** An audit can start at any snapshot, so one outlives the topic's retention of older entries. */
  private static final long SNAPSHOT_EVERY_MS = Duration.ofDays(1).toMillis();

  private static final byte[] NOTHING = {};

  private final String key;
  private final KeyStateStore store;
  private final OutputForwarder forwarder;
  private final List<Long> decisions = new ArrayList<>();

  /** The last entry's number; 0 while the journal is off. */
  private long sequence;

  private long digest;
  private long snapshotTime;

  /** That of the last snapshot. After an upgrade a new one parts the old entries from the new. */
  private long edition = 1;

  Journal(String key, KeyStateStore store, OutputForwarder forwarder) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
  }

  boolean isOn() {
    return sequence > 0;
  }

  boolean needsSnapshot(long now) {
    return isOn() && (now - snapshotTime >= SNAPSHOT_EVERY_MS || edition != JournalEntry.EDITION);
  }

  /** Writes the key's pages, which must have been saved. This turns the journal on. */
  void snapshot(@Nullable String spec, long now) {
    snapshotTime = now;
    edition = JournalEntry.EDITION;
    write(JournalEntry.Kind.SNAPSHOT, spec == null ? "" : spec, JournalEntry.editionBytes(), now);
    store.forEachPage((kind, number, bytes) -> page(kind, number, bytes, now));
  }

  private void page(byte kind, long number, byte[] bytes, long now) {
    write(JournalEntry.Kind.PAGE, kind + " " + number, bytes, now);
  }

  /** Writes the state that a rollback returns to, which may be from before an audit's start. */
  void earlier(UndoLog.Earlier state, long now) {
    if (isOn()) {
      write(JournalEntry.Kind.EARLIER, state.spec(), NOTHING, now);
      state.pages().forEach((kind, number, bytes) -> page(kind.code(), number, bytes, now));
    }
  }

  void control(JournalEntry.Kind kind, InputRecord from, Object json, long now) {
    if (isOn()) {
      write(kind, originOf(from), Records.jsonBytes(json), now);
    }
  }

  /** Notes a decision's digest, for the entry that caused it. */
  void decided(long decision) {
    decisions.add(decision);
  }

  void spec(String json, byte @Nullable [] initialState, long now) {
    if (isOn()) {
      write(JournalEntry.Kind.SPEC, json, initialState == null ? NOTHING : initialState, now);
    }
  }

  void event(Event event, InputRecord from, long now) {
    if (isOn()) {
      write(JournalEntry.Kind.EVENT, originOf(from), Events.encode(event), now);
    }
  }

  void outlook(InputRecord from, long now) {
    if (isOn()) {
      write(JournalEntry.Kind.OUTLOOK, originOf(from), requireNonNull(from.value()), now);
    }
  }

  private static String originOf(InputRecord input) {
    return input.topic() + " " + input.partition() + " " + input.offset();
  }

  void agentState(AgentState agentState, long now) {
    if (isOn()) {
      write(JournalEntry.Kind.MESSAGE, "", AgentStates.encode(agentState), now);
    }
  }

  void tick(long now) {
    if (isOn()) {
      write(JournalEntry.Kind.TICK, "", NOTHING, now);
    }
  }

  void stop(long now) {
    if (isOn()) {
      write(JournalEntry.Kind.STOP, "", NOTHING, now);
      sequence = 0;
      digest = 0;
    }
  }

  private void write(JournalEntry.Kind kind, String text, byte[] bytes, long now) {
    JournalEntry entry =
        new JournalEntry(++sequence, kind, now, text, bytes, decisions, digest, 0).sealed();
    forwarder.journal(key, entry.encode());
    digest = entry.digest();
    decisions.clear();
  }

  void transfer(Transfer io) {
    sequence = io.whole(sequence);
    digest = io.whole(digest);
    snapshotTime = io.whole(snapshotTime);
    if (io.continues(isOn() && edition > 1)) {
      edition = io.whole(edition);
    }
  }
}

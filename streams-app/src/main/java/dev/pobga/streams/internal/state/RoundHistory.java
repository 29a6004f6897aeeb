package dev.pobga.streams.internal.state;

import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.state.Transfer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/**
 * What was expected of rounds, and what was reported of those that have no calendar. A learner
 * forgets both once it has learnt from them, so they are kept beside its closed blocks, and expire
 * as those do.
 */
public final class RoundHistory {
  /** A round may be planned many times over, and reading runs on the stream's thread. */
  private static final int MOST_READ = 2000;

  /** Stands where a retired learner's entries end. No learner has a revision 0. */
  static final Entry END = new Entry(0, 0, List.of(), new double[0]);

  /** One of {@code expected} and {@code reported} is empty. They follow the revision's items. */
  public record Entry(long round, long revision, List<Expected> expected, double[] reported) {
    public byte[] toBytes() {
      return Transfer.save(this::transfer);
    }

    private Entry transfer(Transfer io) {
      long number = io.whole(round);
      long underRevision = io.whole(revision);
      List<Expected> all = new ArrayList<>();
      for (int i = 0, count = io.count(expected.size()); i < count; i++) {
        all.add(
            transfer(io, i < expected.size() ? expected.get(i) : new Expected(0, 0, 0, Map.of())));
      }
      return new Entry(number, underRevision, all, io.vector(reported));
    }

    private static Expected transfer(Transfer io, Expected one) {
      Map<String, Double> effects = new LinkedHashMap<>();
      for (String name : io.texts(List.copyOf(one.effects().keySet()))) {
        effects.put(name, io.number(one.effects().getOrDefault(name, 1.0)));
      }
      return new Expected(
          io.number(one.mean()), io.number(one.low()), io.number(one.high()), effects);
    }
  }

  private RoundHistory() {}

  /** The store's key for a learner's entries. No name holds a control character. */
  public static String keyOf(String learner) {
    return "\0rounds " + learner;
  }

  /** A learner's entries from this round on, newest first. */
  public static List<Entry> read(
      ReadOnlyWindowStore<String, byte[]> store, String learner, long firstRound, int lead) {
    List<Entry> entries = new ArrayList<>();
    try (WindowStoreIterator<byte[]> stored =
        store.backwardFetch(keyOf(learner), Instant.EPOCH, Instant.ofEpochMilli(Long.MAX_VALUE))) {
      for (int read = 0; read < MOST_READ && stored.hasNext(); read++) {
        Entry entry = END.transfer(Transfer.loader(stored.next().value));
        // A round is first planned as many rounds ahead as the lead.
        if (entry.revision() == END.revision() || entry.round() < firstRound - lead - 1) {
          break;
        }
        if (entry.round() >= firstRound) {
          entries.add(entry);
        }
      }
    }
    return entries;
  }
}

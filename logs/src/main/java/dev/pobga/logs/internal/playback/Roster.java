package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.spec.internal.SpecFile;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which items a learner has in each round of its log, as its source would give them to it: each
 * joins at its first row, and under {@code template.retire_after} leaves once it has long been
 * silent. A learner whose rows are all that old is retired, and a later row starts it afresh.
 */
public final class Roster {
  private final List<String> items;
  private final boolean grows;
  private final @Nullable Calendar calendar;
  private final int maxItems;
  private final @Nullable Duration retireAfter;

  /** The items from each round on in which they change. There are none while it is retired. */
  private final NavigableMap<Long, BitSet> changes = new TreeMap<>();

  private final BitSet present = new BitSet();
  private final long[] lastRows;
  private long lastRow;

  /** The round in which the learner last started. */
  private long start = Long.MIN_VALUE;

  /**
   * Reads the log.
   *
   * @param grows whether the items come from the rows, and not from the spec or the columns
   * @param times the times at which the whole log has a round, if other learners share it
   */
  Roster(SpecFile file, Spec spec, Log log, boolean grows, Supplier<NavigableSet<Long>> times) {
    items = log.items();
    this.grows = grows;
    calendar = spec.algorithm().every();
    maxItems = file.templateLimits().maxItems();
    retireAfter = calendar == null ? null : file.templateLimits().retireAfter();
    lastRows = new long[items.size()];
    if (grows || retireAfter != null) {
      read(log, retireAfter == null ? new TreeSet<>() : times.get());
    }
  }

  private void read(Log log, NavigableSet<Long> times) {
    NavigableSet<Long> ofAll = new TreeSet<>();
    times.forEach(time -> ofAll.add(requireNonNull(calendar).index(time)));
    BitSet every = new BitSet();
    every.set(0, items.size());
    log.forEachWithItems(
        (round, named) -> {
          Long time = round.time();
          long number = calendar == null || time == null ? lastRow + 1 : calendar.index(time);
          if (!present.isEmpty() && lastRow < number) {
            ofAll.subSet(lastRow, false, number, false).forEach(this::settle);
          }
          start = present.isEmpty() ? number : start;
          lastRow = number;
          (grows ? named : every).stream().forEach(i -> lastRows[i] = number);
          present.or(grows ? named : every);
          settle(number);
        });
    ofAll.tailSet(lastRow, false).forEach(this::settle);
  }

  /** Lets the silent items leave in this round, and notes any change. */
  private void settle(long round) {
    if (retireAfter != null && calendar != null) {
      long oldest = calendar.index(calendar.startOf(round) - retireAfter.toMillis());
      for (int i = present.nextSetBit(0); i >= 0; i = present.nextSetBit(i + 1)) {
        present.set(i, lastRows[i] >= oldest);
      }
    }
    if (grows && present.cardinality() > maxItems) {
      throw new InvalidInputException(
          "the rows name %,d items by %s, and template.max_items is %,d. Raise it, or leave rows out with the source's 'where'."
              .formatted(present.cardinality(), label(round), maxItems));
    }
    if (changes.isEmpty() || !changes.lastEntry().getValue().equals(present)) {
      changes.put(round, (BitSet) present.clone());
    }
  }

  /** The round as people write it. */
  public String label(long round) {
    return calendar == null ? "round " + round : calendar.label(calendar.startOf(round));
  }

  /** The round of the row that last started the learner; before any round if nothing retires. */
  public long start() {
    return start;
  }

  /** Whether the learner is retired when the log ends. */
  public boolean endsRetired() {
    return !changes.isEmpty() && present.isEmpty();
  }

  /** The items in a round, in the log's order, which for those that join is by name. */
  public List<String> itemsIn(long round) {
    Map.Entry<Long, BitSet> latest = changes.floorEntry(round);
    return latest == null ? items : latest.getValue().stream().mapToObj(items::get).toList();
  }

  /** The rounds after this one in which the items change, and some stay. */
  public List<Long> changesAfter(long round) {
    return changes.tailMap(round, false).entrySet().stream()
        .filter(change -> !change.getValue().isEmpty())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Counts 1 at each round in which the learner starts, and -1 where it is retired. */
  void countInto(Map<Long, Integer> steps) {
    boolean ran = false;
    for (Map.Entry<Long, BitSet> change : changes.entrySet()) {
      if (ran == change.getValue().isEmpty()) {
        ran = !ran;
        steps.merge(change.getKey(), ran ? 1 : -1, Integer::sum);
      }
    }
  }

  /** Caps of 0 for the items that a running learner lacks in a round; null if it has them all. */
  @Nullable Amounts closedIn(long round) {
    Map.Entry<Long, BitSet> latest = changes.floorEntry(round);
    BitSet open = latest == null ? null : latest.getValue();
    if (open == null || open.isEmpty() || open.cardinality() == items.size()) {
      return null;
    }
    double[] caps = new double[items.size()];
    open.stream().forEach(i -> caps[i] = Double.NaN);
    return Amounts.inOrder(caps);
  }
}

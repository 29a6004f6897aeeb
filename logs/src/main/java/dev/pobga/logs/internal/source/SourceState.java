package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the reader of one spec's sources must not forget, as pages of a compacted topic. They
 * are written in the transaction that feeds the learners, so each record counts once.
 */
final class SourceState {
  static final long NONE = Long.MIN_VALUE;

  private enum Kind {
    HEAD,
    LEARNER,
    SUMS,
    OUTLOOK,
    POOL
  }

  private record Page(Kind kind, long round, String value) {
    static final Page HEAD = new Page(Kind.HEAD, 0, "");

    static Page parse(String key) {
      String[] parts = key.split("/", 3);
      return new Page(Kind.valueOf(parts[0]), Long.parseLong(parts[1]), parts[2]);
    }

    String key() {
      return kind + "/" + round + "/" + value;
    }
  }

  /** Where each partition is to be read from next, under its topic's name and its number. */
  final Map<String, Long> offsets = new TreeMap<>();

  /** The learners' present round. All earlier ones have closed. */
  long open = NONE;

  /** The latest round that has had a row. */
  long lastRow = NONE;

  /** The last round whose outlooks the learners have been sent. */
  long outlooksTo = NONE;

  /** Whether the learners are holding their plans back. */
  boolean catchingUp;

  /** Whether the learners have reached the present, and so go by the clock from now on. */
  boolean live;

  /** The recent and coming rounds whose plans were published in time to be used. */
  final NavigableSet<Long> planned = new TreeSet<>();

  /** What the learners' specs were last made from, and the name of their calendar. */
  String form = "";

  String calendar = "";

  private final NavigableMap<String, FedLearner> learners = new TreeMap<>();
  private final NavigableMap<Long, Map<String, RoundSums>> sums = new TreeMap<>();
  private final NavigableMap<Long, Map<String, OutlookValues>> outlooks = new TreeMap<>();
  private final Set<Page> unsaved = new HashSet<>();
  private final Set<Page> saved = new HashSet<>();
  private byte[] savedHead = {};
  private byte[] pool = {};
  private long numbers;

  /** About how many items' sums and outlooks' values are held. */
  long size() {
    return numbers;
  }

  /** The learners by their values, in order. Report each change to {@link #changed}. */
  NavigableMap<String, FedLearner> learners() {
    return learners;
  }

  void changed(String learner) {
    unsaved.add(new Page(Kind.LEARNER, 0, learner));
  }

  /** The template's pool as it was last saved; empty if it has learnt nothing. */
  byte[] pool() {
    return pool;
  }

  void setPool(byte[] bytes) {
    pool = bytes;
    unsaved.add(new Page(Kind.POOL, 0, ""));
  }

  void addFeedback(SourceRow row, boolean replaces) {
    RoundSums own =
        sums.computeIfAbsent(row.round(), none -> new HashMap<>())
            .computeIfAbsent(row.learner(), none -> new RoundSums());
    numbers -= own.size();
    own.add(row, replaces);
    numbers += own.size();
    lastRow = Math.max(lastRow, row.round());
    unsaved.add(new Page(Kind.SUMS, row.round(), row.learner()));
  }

  /** The rounds that have sums. */
  NavigableSet<Long> rounds() {
    return sums.navigableKeySet();
  }

  /** Takes a round's sums out, by learner. */
  Map<String, RoundSums> take(long round) {
    Map<String, RoundSums> taken = Objects.requireNonNullElse(sums.remove(round), Map.of());
    taken.forEach(
        (learner, each) -> {
          numbers -= each.size();
          unsaved.add(new Page(Kind.SUMS, round, learner));
        });
    return taken;
  }

  /** Puts back a part of what was taken. */
  void putBack(long round, String learner, RoundSums part) {
    sums.computeIfAbsent(round, none -> new HashMap<>()).put(learner, part);
    numbers += part.size();
  }

  /** Takes what a row says of its round's outlook, and returns whether any of that is new. */
  boolean addOutlook(SourceRow row) {
    OutlookValues own =
        outlooks
            .computeIfAbsent(row.round(), none -> new HashMap<>())
            .computeIfAbsent(row.learner(), none -> new OutlookValues());
    numbers -= own.size();
    boolean changed = own.add(row);
    numbers += own.size();
    if (changed) {
      unsaved.add(new Page(Kind.OUTLOOK, row.round(), row.learner()));
    }
    return changed;
  }

  /** What is said of a round for all learners, and then for this one. */
  List<OutlookValues> outlooksOf(long round, String learner) {
    Map<String, OutlookValues> all = outlooks.get(round);
    return all == null
        ? List.of()
        : Stream.of("", learner).distinct().map(all::get).filter(Objects::nonNull).toList();
  }

  /** Drops the outlooks and the notes of plans of all earlier rounds. */
  void forgetBefore(long round) {
    planned.headSet(round).clear();
    Map<Long, Map<String, OutlookValues>> past = outlooks.headMap(round);
    past.forEach(
        (each, byLearner) ->
            byLearner.forEach(
                (learner, values) -> {
                  numbers -= values.size();
                  unsaved.add(new Page(Kind.OUTLOOK, each, learner));
                }));
    past.clear();
  }

  /** Writes each page that has changed, or null for one that is gone. */
  void save(BiConsumer<String, byte @Nullable []> write) {
    for (Page page : unsaved) {
      Consumer<Transfer> fields = fieldsOf(page);
      if (fields != null) {
        saved.add(page);
        write.accept(page.key(), Transfer.save(fields));
      } else if (saved.remove(page)) {
        write.accept(page.key(), null);
      }
    }
    unsaved.clear();
    byte[] head = Transfer.save(this::transferHead);
    if (!Arrays.equals(head, savedHead)) {
      savedHead = head;
      write.accept(Page.HEAD.key(), head);
    }
  }

  /** Loads the last value of a page that {@link #save} wrote. */
  void load(String key, byte[] bytes) {
    Page page = Page.parse(key);
    Transfer io = Transfer.loader(bytes);
    saved.add(page);
    switch (page.kind()) {
      case HEAD -> {
        transferHead(io);
        savedHead = bytes;
      }
      case LEARNER -> learners.computeIfAbsent(page.value(), none -> new FedLearner()).transfer(io);
      case POOL -> pool = Objects.requireNonNull(io.bytes(null));
      case SUMS -> {
        RoundSums own = new RoundSums();
        own.transfer(io);
        putBack(page.round(), page.value(), own);
      }
      case OUTLOOK -> {
        OutlookValues own = new OutlookValues();
        own.transfer(io);
        outlooks.computeIfAbsent(page.round(), none -> new HashMap<>()).put(page.value(), own);
        numbers += own.size();
      }
    }
  }

  private @Nullable Consumer<Transfer> fieldsOf(Page page) {
    if (page.kind() == Kind.LEARNER) {
      FedLearner learner = learners.get(page.value());
      return learner == null ? null : learner::transfer;
    }
    if (page.kind() == Kind.POOL) {
      return io -> io.bytes(pool);
    }
    if (page.kind() == Kind.SUMS) {
      RoundSums own = sums.getOrDefault(page.round(), Map.of()).get(page.value());
      return own == null ? null : own::transfer;
    }
    OutlookValues own = outlooks.getOrDefault(page.round(), Map.of()).get(page.value());
    return own == null ? null : own::transfer;
  }

  private void transferHead(Transfer io) {
    open = io.whole(open);
    lastRow = io.whole(lastRow);
    outlooksTo = io.whole(outlooksTo);
    catchingUp = io.flag(catchingUp);
    live = io.flag(live);
    io.wholes(planned);
    form = io.text(form);
    calendar = io.text(calendar);
    for (String partition : io.texts(List.copyOf(offsets.keySet()))) {
      offsets.put(partition, io.whole(offsets.getOrDefault(partition, 0L)));
    }
  }
}

package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that have been used of each of the last {@link #MAX_LOGS} logs. They are kept as
 * ranges of numbers, so a log of any length takes a few bytes where {@link SeenIds} would forget
 * its start.
 */
final class SeenLogs {
  static final int MAX_LOGS = 1_000;

  /** Past this, a log's earliest gap is closed, and its rounds count as repeats from then on. */
  private static final int MAX_RANGES = 16;

  private final Pages pages;
  private boolean unsaved;

  /**
   * Each range's last number by its first, for each log, oldest first. Loaded when first needed.
   */
  private @Nullable Map<Long, NavigableMap<Long, Long>> logs;

  SeenLogs(Pages pages) {
    this.pages = pages;
  }

  boolean contains(LogRound round) {
    NavigableMap<Long, Long> ranges = logs().get(round.log());
    Map.Entry<Long, Long> range = ranges == null ? null : ranges.floorEntry(round.number());
    return range != null && round.number() <= range.getValue();
  }

  /** Remembers a log's rounds from one number to another, none of which it {@link #contains}. */
  void add(long log, long first, long last) {
    NavigableMap<Long, Long> ranges = logs().computeIfAbsent(log, unused -> new TreeMap<>());
    Map.Entry<Long, Long> before = ranges.floorEntry(first);
    Long after = ranges.remove(last + 1);
    ranges.put(
        before != null && before.getValue() == first - 1 ? before.getKey() : first,
        after == null ? last : after);
    if (ranges.size() > MAX_RANGES) {
      long start = requireNonNull(ranges.pollFirstEntry()).getKey();
      ranges.put(start, requireNonNull(ranges.pollFirstEntry()).getValue());
    }
    if (logs().size() > MAX_LOGS) {
      logs().remove(logs().keySet().iterator().next());
    }
    unsaved = true;
  }

  /** The last round that has been used of each of the latest logs, by its name. */
  Map<String, Long> latest() {
    Map<String, Long> latest = new LinkedHashMap<>();
    logs().entrySet().stream()
        .skip(Math.max(0, logs().size() - LogRound.LISTED_LOGS))
        .forEach(
            log ->
                latest.put(
                    LogRound.nameOf(log.getKey()),
                    requireNonNull(log.getValue().lastEntry()).getValue()));
    return latest;
  }

  private Map<Long, NavigableMap<Long, Long>> logs() {
    if (logs == null) {
      logs = new LinkedHashMap<>();
      byte[] page = pages.read(Pages.Kind.LOGS, 0);
      if (page != null) {
        load(Transfer.loader(page));
      }
      unsaved = false;
    }
    return logs;
  }

  /** Reads the page now, so that damage to it shows when the learner is restored. */
  void restore() {
    logs = logs();
  }

  void load(Transfer io) {
    while (io.continues(false)) {
      add(io.whole(0), io.whole(0), io.whole(0));
    }
  }

  /** This must end its page, and writes nothing for a learner that has been sent no log. */
  void write(Transfer io) {
    logs()
        .forEach(
            (log, ranges) ->
                ranges.forEach(
                    (first, last) -> {
                      io.whole(log);
                      io.whole(first);
                      io.whole(last);
                    }));
  }

  void save() {
    if (unsaved) {
      pages.write(Pages.Kind.LOGS, 0, Transfer.save(this::write));
      unsaved = false;
    }
  }

  long heapBytes() {
    return logs == null ? 0 : 200L * logs.size();
  }
}

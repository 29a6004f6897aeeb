package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.learner.LogRound;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.schemas.internal.wire.Status;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives a log's rounds their ids, and knows which of them went in an earlier log that this one
 * starts with. That is how a log that has grown counts only its new rounds.
 */
public final class LogIds {
  private final long hash;

  /** The hashes of the earlier logs that this one starts with, by how many rounds they have. */
  private final NavigableMap<Long, Long> earlier;

  private final Map<String, Status> statuses;

  private LogIds(long hash, NavigableMap<Long, Long> earlier, Map<String, Status> statuses) {
    this.hash = hash;
    this.earlier = earlier;
    this.statuses = statuses;
  }

  /**
   * Compares a log with those that its learner has had.
   *
   * @param statuses those of the learner's keys, if it is running
   * @param salt what changes the log's hash where its rounds are to count again; otherwise 0
   */
  static LogIds of(Log log, Map<String, Status> statuses, long salt) {
    Set<Long> known = new HashSet<>();
    if (salt == 0) {
      statuses.values().stream()
          .flatMap(status -> logsOf(status).keySet().stream())
          .forEach(name -> known.add(HexFormat.fromHexDigitsToLong(name)));
    }
    NavigableMap<Long, Long> earlier = new TreeMap<>();
    long whole =
        LogHash.of(
            log,
            (rounds, start) -> {
              if (known.contains(start)) {
                earlier.put(rounds, start);
              }
            });
    earlier.values().remove(whole);
    return new LogIds(whole + salt, earlier, statuses);
  }

  private static Map<String, Long> logsOf(@Nullable Status status) {
    return status == null || status.logs() == null ? Map.of() : status.logs();
  }

  private static long lastUsed(@Nullable Status status, long log) {
    return logsOf(status).getOrDefault(LogRound.nameOf(log), 0L);
  }

  /** The number of the last round that has been used, as part of any log, or 0. */
  long lastUsed(@Nullable Status status) {
    return Math.max(lastUsed(status, hash), lastUsedEarlier(status));
  }

  private long lastUsedEarlier(@Nullable Status status) {
    return earlier.values().stream().mapToLong(log -> lastUsed(status, log)).max().orElse(0);
  }

  /** How many of a key's first rounds must be left out, because their ids would be new to it. */
  long leftOut(String key) {
    Status status = statuses.get(key);
    // A full list may have lost the log that this one grew from.
    return logsOf(status).size() >= LogRound.LISTED_LOGS
        ? lastUsed(status)
        : lastUsedEarlier(status);
  }

  /** Whether this very log has been sent before. */
  boolean isRepeat() {
    return statuses.values().stream().anyMatch(status -> lastUsed(status, hash) > 0);
  }

  /** Whether it starts with a shorter log that has been sent before. */
  boolean hasGrown() {
    return !earlier.isEmpty();
  }

  /** The place of a round that is numbered by its agent or its period. */
  LogRound placeOf(long number) {
    return new LogRound(hash, number);
  }

  /**
   * The place of the log's nth round in the first log that had it. A status trails, so the learner
   * may have had more of that log than are left out.
   */
  LogRound firstPlaceOf(long n) {
    Map.Entry<Long, Long> first = earlier.ceilingEntry(n);
    return new LogRound(first == null ? hash : first.getValue(), n);
  }
}

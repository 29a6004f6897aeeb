package dev.pobga.producers.internal.kafka;

import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.wire.Status;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Tells from keys' statuses when they have used the records that were read for them. */
final class KeyProgress {
  /**
   * A key's latest status.
   *
   * @param goal how many records it will have taken once those that were read are used, or {@link
   *     #UNKNOWN} if no status has come since they were read. Others may go on sending to it, so
   *     its queue may never be empty.
   */
  private record Seen(Status status, long goal) {}

  private static final long UNKNOWN = Long.MAX_VALUE;

  private final Map<String, Long> least;
  private final Set<String> open;
  private final Map<String, Seen> seen = new TreeMap<>();

  /** Follows these keys, each with the least that it has {@link #received} once all is read. */
  KeyProgress(Map<String, Long> least) {
    this.least = least;
    open = new HashSet<>(least.keySet());
  }

  boolean isEmpty() {
    return open.isEmpty();
  }

  boolean follows(String key) {
    return open.contains(key);
  }

  /**
   * Takes a key's status, and returns whether it shows progress.
   *
   * @param status null if the key has no learner
   * @param isLater whether it was published after all the records had been read
   */
  boolean note(String key, @Nullable Status status, boolean isLater) {
    if (status != null && !isLater && received(status) < least.getOrDefault(key, 0L)) {
      // The rest was read after this, and a slow step can put off the next status for seconds.

      return false;
    }
    Seen before = seen.remove(key);
    if (status == null) {
      return open.remove(key);
    }
    long goal = before == null ? UNKNOWN : before.goal();
    if (isLater && goal == UNKNOWN) {
      goal = received(status);
    }
    if (taken(status) >= goal || (isLater && status.held() == 0)) {
      return open.remove(key);
    }
    seen.put(key, new Seen(status, goal));
    return before == null
        || taken(status) > taken(before.status())
        || status.held() < before.status().held();
  }

  /** How many records a key has taken or holds. */
  static long received(Status status) {
    return taken(status) + status.held();
  }

  private static long taken(Status status) {
    return status.used()
        + status.repeated()
        + status.rejected()
        + Objects.requireNonNullElse(status.outlooks(), 0L);
  }

  /**
   * Whether there is nothing more to wait for.
   *
   * @param trusted whether a later status would have come by now, if there were to be one
   */
  boolean isOver(boolean trusted) {
    return (trusted ? seen.size() == open.size() : open.isEmpty())
        && seen.values().stream().map(Seen::status).noneMatch(KeyProgress::waitsForTurn);
  }

  /** Any other wait, as for a repair or the registry, may last for days. */
  private static boolean waitsForTurn(Status status) {
    return status.held() > 0
        && status.registry() == null
        && (status.state().equals(Status.RUNNING) || status.state().equals(Status.STARTING));
  }

  /** A sentence on the first key whose records still wait, if any. */
  Optional<String> unfinished() {
    return seen.entrySet().stream()
        .filter(each -> each.getValue().status().held() > 0)
        .findFirst()
        .map(
            each ->
                String.format(
                    Locale.ROOT,
                    "The service has it, but learner %s has yet to use %,d of its records. 'pobga"
                        + " show' says how it stands.",
                    Text.quote(each.getKey()),
                    each.getValue().status().held()));
  }
}

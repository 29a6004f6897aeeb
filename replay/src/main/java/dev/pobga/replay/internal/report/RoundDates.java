package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Buckets;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dates of the rounds at which a report's plots have points.
 *
 * @param calendar the log's
 * @param rounds how many rounds each learner has
 * @param periods by a round's place in the log, from 1, its {@link Calendar#index}
 */
public record RoundDates(Calendar calendar, long rounds, Map<Long, Long> periods) {
  /**
   * The dates of the first round and of each bucket's last. It is null if the rounds have none, or
   * if the learners' differ, as a point is the sum of their nth rounds.
   */
  public static @Nullable RoundDates of(Learners learners, List<Buckets> plotted) {
    RoundDates shared = null;
    for (int i = 0; i < learners.size(); i++) {
      RoundDates own = ofOne(learners.play(i, warning -> {}), plotted);
      if (own == null || (shared != null && !shared.equals(own))) {
        return null;
      }
      shared = own;
    }
    return shared;
  }

  private static @Nullable RoundDates ofOne(Playback playback, List<Buckets> plotted) {
    Calendar calendar = playback.spec().algorithm().every();
    long rounds = playback.log().rounds();
    if (calendar == null
        || !playback.isScheduled()
        || plotted.stream().anyMatch(buckets -> buckets.rounds() != rounds)) {
      return null;
    }
    Map<Long, Long> periods = new HashMap<>();
    AtomicLong seen = new AtomicLong();
    playback
        .schedule()
        .forEachRound(
            (round, period) -> {
              long place = seen.incrementAndGet();
              if (round.time() != null
                  && (place == 1
                      || place == rounds
                      || plotted.stream().anyMatch(buckets -> place % buckets.width() == 0))) {
                periods.put(place, period);
              }
            });
    return periods.containsKey(rounds) ? new RoundDates(calendar, rounds, periods) : null;
  }

  /** Each bucket's local time in seconds, as if it were UTC, so that every reader sees the same. */
  double[] at(Buckets buckets) {
    return IntStream.range(0, buckets.count())
        .mapToDouble(
            b ->
                calendar
                    .local(startOf(buckets.end(b)))
                    .toLocalDateTime()
                    .toEpochSecond(ZoneOffset.UTC))
        .toArray();
  }

  /** The first and the last period, as in "2025-01-06 to 2026-01-04". */
  String span() {
    return calendar.label(startOf(1)) + " to " + calendar.label(startOf(rounds));
  }

  private long startOf(long place) {
    return calendar.startOf(requireNonNull(periods.get(place)));
  }
}

package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.forecast.Pool;
import dev.pobga.core.internal.forecast.SiblingRound;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.logs.internal.outlook.LocatedOutlook;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a template's {@link Pool} knew before each round in which a learner starts or changes. */
final class PoolHistory {
  /** About how many values are held at once. A longer log is read in several passes. */
  private static final long MAX_VALUES = 4_000_000;

  private final Map<Long, Siblings> before = new HashMap<>();
  private final NavigableSet<Long> wanted = new TreeSet<>();
  private final NavigableMap<Long, List<SiblingRound>> window = new TreeMap<>();
  private final long span;
  private @Nullable Pool pool;

  /**
   * Reads the log.
   *
   * @param plain gives a learner's playback with nothing from its siblings
   */
  PoolHistory(TemplatePlayback template, IntFunction<Playback> plain) {
    long siblings = Math.min(template.size(), Pool.MAX_SIBLINGS);
    span = Math.max(32, MAX_VALUES / (siblings * template.items().size()));
    List<Integer> order =
        IntStream.range(0, template.size())
            .boxed()
            .sorted(Comparator.comparing(template::value, Pool.ORDER))
            .toList();
    Map<Integer, long[]> ranges = new LinkedHashMap<>();
    for (int learner : order) {
      ifSound(() -> ranges.put(learner, noteRounds(plain.apply(learner))));
    }
    for (long from = wanted.isEmpty() ? 0 : wanted.first();
        wanted.ceiling(from) != null;
        from += span) {
      long first = from;
      long end = Math.min(from + span, wanted.last());
      ranges.forEach(
          (learner, range) -> {
            if (range[0] < end
                && range[1] >= first
                && !isFull(Math.max(first, range[0]), Math.min(end - 1, range[1]))) {
              ifSound(() -> gather(template.value(learner), plain.apply(learner), first, end));
            }
          });
      learn(from);
    }
  }

  /** A learner's mistake is reported under its own name, when it is played. */
  private static void ifSound(Runnable reading) {
    try {
      reading.run();
    } catch (InvalidInputException reportedLater) {
      // The pool does without that learner.
    }
  }

  /** Notes when a learner needs the pool, and returns its first and last round. */
  private long[] noteRounds(Playback playback) {
    RoundSchedule schedule = playback.schedule();
    if (pool == null) {
      pool = new Pool(playback.spec());
    }
    wanted.add(schedule.firstRound());
    wanted.addAll(playback.roster().changesAfter(schedule.firstRound()));
    return new long[] {schedule.firstRound(), schedule.lastRound()};
  }

  private boolean isFull(long first, long last) {
    return LongStream.rangeClosed(first, last)
        .allMatch(round -> window.getOrDefault(round, List.of()).size() == Pool.MAX_SIBLINGS);
  }

  private void gather(String value, Playback playback, long from, long end) {
    RoundSchedule schedule = playback.schedule();
    Items items = playback.spec().items();
    RoundOutlooks outlooks =
        new RoundOutlooks(playback.spec(), playback.outlooks(), from, schedule.firstRound(), end);
    LocatedOutlook standing = outlooks.standing();
    schedule.forEachRound(
        (round, number) -> {
          if (number < from || number >= end || isFull(number, number)) {
            return;
          }
          double[] values = Vectors.filled(items.size(), Double.NaN);
          for (String item : playback.roster().itemsIn(number)) {
            values[items.indexOf(item)] = round.values()[items.indexOf(item)];
          }
          List<Outlook> said =
              Stream.of(
                      standing == null ? null : standing.outlook(),
                      outlooks.of(number, round.outlook(), null))
                  .filter(Objects::nonNull)
                  .toList();
          window
              .computeIfAbsent(number, none -> new ArrayList<>())
              .add(SiblingRound.of(value, items, values, said));
        });
  }

  private void learn(long from) {
    Pool learning = requireNonNull(pool);
    for (long round = from; round < from + span && round <= wanted.last(); round++) {
      Siblings known = wanted.contains(round) ? learning.siblings() : null;
      if (known != null) {
        before.put(round, known);
      }
      List<SiblingRound> siblings = window.remove(round);
      if (siblings != null) {
        learning.add(round, siblings);
      }
    }
  }

  /** What the rounds before this one taught; null if that was too little. */
  @Nullable Siblings before(long round) {
    return before.get(round);
  }
}

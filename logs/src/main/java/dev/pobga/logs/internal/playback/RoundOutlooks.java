package dev.pobga.logs.internal.playback;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.outlook.LocatedOutlook;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Each round's one outlook, made of a log's columns and of outlooks that are given beside it, as a
 * learner would merge them. Not thread-safe.
 */
final class RoundOutlooks {
  private final Spec spec;
  private final long present;

  private final List<String> featureNames = new ArrayList<>();
  private final NavigableMap<Long, RoundOutlook> byRound = new TreeMap<>();
  private final Map<Long, LocatedOutlook> sources = new HashMap<>();
  private @Nullable LocatedOutlook standing;
  private @Nullable RoundOutlook standingRead;
  private boolean isCut;

  /**
   * Keeps what the given outlooks say about the rounds from {@code first} to {@code last}.
   *
   * @param present the round from which one holds that has {@code until} and no {@code time}
   */
  RoundOutlooks(Spec spec, List<LocatedOutlook> given, long first, long present, long last) {
    this.present = present;
    this.spec = spec;

    for (LocatedOutlook outlook : given) {
      try {
        add(outlook, first, last);
      } catch (InvalidInputException e) {
        throw outlook.located(e);
      }
    }
  }

  private void add(LocatedOutlook located, long first, long last) {
    Outlook outlook = located.outlook();
    RoundOutlook read = read(outlook);
    if (outlook.isStanding()) {
      standing = located;
      standingRead = read;
      return;
    }
    Calendar calendar = spec.algorithm().every();
    if (calendar == null
        ? outlook.time() != null || outlook.until() != null
        : outlook.round() != null) {
      throw new InvalidInputException(
          calendar == null
              ? "this learner has no calendar, so a time names no round. Set algorithm.every and"
                  + " log.time, or give 'round'."
              : "this learner has a calendar. Give 'time', not 'round'.");
    }
    long from =
        outlook.round() != null ? outlook.round() : roundOf("time", outlook.time(), present);
    long to = roundOf("until", outlook.until(), from);
    if (to < from && outlook.time() != null) {
      throw new InvalidInputException("'until' is before the outlook's first round. Correct it.");
    }
    isCut |= to > last;
    for (long round = Math.max(from, first); round <= Math.min(to, last); round++) {
      byRound.computeIfAbsent(round, unused -> blank()).overwriteWith(read);
      if (!read.limits().isEmpty() || !sources.containsKey(round)) {
        sources.put(round, located);
      }
    }
  }

  private long roundOf(String field, @Nullable String time, long otherwise) {
    Calendar calendar = spec.algorithm().every();
    return time == null || calendar == null
        ? otherwise
        : calendar.index(calendar.parse(field, time));
  }

  private RoundOutlook blank() {
    return new RoundOutlook(spec.items().size());
  }

  private RoundOutlook read(Outlook outlook) {
    outlook.features().keySet().stream()
        .filter(name -> !featureNames.contains(name))
        .forEach(featureNames::add);
    return RoundOutlook.of(outlook, spec.items(), featureNames);
  }

  /** The given outlook that holds for every round under its own, if there is one. */
  @Nullable LocatedOutlook standing() {
    return standing;
  }

  /** Whether a given outlook reaches beyond the last round that is kept. */
  boolean isCut() {
    return isCut;
  }

  /** The later rounds that a given outlook names. */
  Set<Long> roundsAfter(long round) {
    return byRound.tailMap(round, false).keySet();
  }

  /** The given outlook to name in an error about the round: the last that sets a limit for it. */
  @Nullable LocatedOutlook sourceOf(long round) {
    return sources.getOrDefault(round, standing);
  }

  /**
   * All that is said about one round, without the standing outlook; null if nothing is.
   *
   * @param caps caps that win over all others
   */
  @Nullable Outlook of(long round, @Nullable Outlook logged, @Nullable Amounts caps) {
    RoundOutlook given = byRound.get(round);
    if (caps != null) {
      given =
          (given == null ? blank() : blank().overwriteWith(given))
              .overwriteWith(read(new Outlook(null, null, null, null, null, caps, Map.of())));
    }
    Outlook merged =
        given == null
            ? logged
            : asOutlook(logged == null ? given : read(logged).overwriteWith(given));
    if (merged == null) {
      return null;
    }
    Calendar calendar = spec.algorithm().every();
    return new Outlook(
        calendar == null ? null : Long.toString(calendar.startOf(round)),
        null,
        calendar == null ? Long.valueOf(round) : null,
        merged.total(),
        merged.min(),
        merged.max(),
        merged.features());
  }

  /** The limits of a round that has this outlook of its own. */
  RoundLimits limits(@Nullable Outlook own) {
    RoundOutlook merged = blank();
    if (standingRead != null) {
      merged.overwriteWith(standingRead);
    }
    if (own != null) {
      merged.overwriteWith(
          read(new Outlook(null, null, null, own.total(), own.min(), own.max(), Map.of())));
    }
    return merged.limits();
  }

  private Outlook asOutlook(RoundOutlook read) {
    Map<String, Amounts> features = new TreeMap<>();
    for (int k = 0; k < read.features().size(); k++) {
      Amounts values = amounts(read.features().get(k));
      if (values != null) {
        features.put(featureNames.get(k), values);
      }
    }
    RoundLimits limits = read.limits();
    return new Outlook(
        null,
        null,
        null,
        Double.isNaN(limits.total()) ? null : limits.total(),
        amounts(limits.min()),
        amounts(limits.max()),
        features);
  }

  private static @Nullable Amounts amounts(double[] values) {
    return Arrays.stream(values).allMatch(Double::isNaN) ? null : Amounts.inOrder(values);
  }
}

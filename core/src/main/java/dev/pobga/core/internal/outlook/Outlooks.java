package dev.pobga.core.internal.outlook;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.set.SetWork;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A learner's outlooks: a page for each round that has one, and a standing one under them all.
 * Rounds go by {@link Calendar#index}, or else by the number of their event.
 */
public final class Outlooks {
  private static final long INDEX = Long.MIN_VALUE;
  private static final long STANDING = INDEX + 1;

  private final Spec spec;
  private final ItemPages pages;
  private List<String> featureNames = List.of();

  /** The rounds that have a page. */
  private final NavigableSet<Long> rounds = new TreeSet<>();

  private @Nullable RoundOutlook standing;
  private boolean inUse;

  public Outlooks(Spec spec, Pages pages) {
    this.spec = spec;
    this.pages = new ItemPages(pages, Pages.Kind.OUTLOOK, spec.items());
    inUse = this.pages.read(INDEX, this::transferIndex);
    RoundOutlook stored = inUse ? new RoundOutlook(spec.items().size()) : null;
    standing = stored != null && this.pages.read(STANDING, stored::transfer) ? stored : null;
  }

  /** Whether the learner has ever had an outlook. */
  public boolean isInUse() {
    return inUse;
  }

  /** Every feature that has been named, in the order that they first came. */
  public List<String> featureNames() {
    return featureNames;
  }

  /** Starts from the features that pretraining met. */
  public void startWith(List<String> names) {
    featureNames = names;
    saveIndex();
  }

  /** How many rounds from this one on have an outlook of their own. */
  public int waitingFrom(long round) {
    return rounds.tailSet(round).size();
  }

  /** The rounds from this one on that have an outlook of their own, in order. */
  public List<Long> roundsFrom(long round) {
    return List.copyOf(rounds.tailSet(round));
  }

  /** The outlook that names no round, if there is one. */
  public @Nullable RoundOutlook standing() {
    return standing;
  }

  public RoundOutlook of(long round) {
    return over(standing, own(round));
  }

  private RoundOutlook over(@Nullable RoundOutlook below, RoundOutlook own) {
    return below == null
        ? own
        : new RoundOutlook(spec.items().size()).overwriteWith(below).overwriteWith(own);
  }

  private RoundOutlook own(long round) {
    RoundOutlook own = new RoundOutlook(spec.items().size());
    if (rounds.contains(round)) {
      pages.read(round, own::transfer);
    }
    return own;
  }

  /**
   * Stores an outlook.
   *
   * @param current the round that is being played
   * @param lastWatched the last round whose outlook a published plan can rest on
   * @return the rounds up to that one about which it says something new
   * @throws InvalidInputException if it cannot be met or is out of reach; nothing has then changed
   */
  public NavigableSet<Long> add(Outlook given, long current, long lastWatched) {
    if (spec.network() != null) {
      throw new InvalidInputException(
          "a network takes no outlooks, as its agents must agree on one set. Apply a changed"
              + " spec.");
    }
    List<String> names = namesWith(given);
    RoundOutlook read = RoundOutlook.of(given, spec.items(), names);
    long lastPlanned = current + spec.lead();
    Map<Long, RoundOutlook> own = new TreeMap<>();
    if (given.isStanding()) {
      LongStream.rangeClosed(current, lastPlanned).forEach(round -> own.put(round, own(round)));
      rounds.tailSet(current).forEach(round -> own.put(round, own(round)));
      check(read.limits(), null);
    } else {
      roundsOf(given, current).forEach(round -> own.put(round, own(round).overwriteWith(read)));
    }
    NavigableSet<Long> changed = new TreeSet<>();
    NavigableMap<Long, RoundLimits> stretches = new TreeMap<>();
    for (Map.Entry<Long, RoundOutlook> each : own.entrySet()) {
      RoundOutlook merged = over(given.isStanding() ? read : standing, each.getValue());
      // Building a set may take a solver, and a stretch of rounds mostly has the same limits.
      if (stretches.isEmpty() || !stretches.lastEntry().getValue().isSameAs(merged.limits())) {
        stretches.put(each.getKey(), merged.limits());
      }
      if (each.getKey() <= lastWatched
          && !merged.isSameAs(of(each.getKey()), spec.forecast() != null)) {
        changed.add(each.getKey());
      }
    }
    if (stretches.size() > 1) {
      SetWork.require(
          stretches.size() * SetWork.limiting(spec.set(), spec.allowed()),
          "checking the %,d different limits that this outlook leads to"
              .formatted(stretches.size()),
          "Send it for fewer rounds at a time.");
    }
    stretches.forEach((round, limits) -> check(limits, round));
    if (given.isStanding()) {
      standing = read;
      pages.write(STANDING, read::transfer);
    } else {
      own.forEach((round, outlook) -> pages.write(round, outlook::transfer));
      rounds.addAll(own.keySet());
    }
    featureNames = names;
    saveIndex();
    return changed;
  }

  /**
   * Takes the outlooks of a later state of the same learner, which has these features and perhaps
   * more.
   *
   * @return as {@link #add} does
   */
  public NavigableSet<Long> copy(Outlooks later, long current, long lastWatched) {
    NavigableSet<Long> changed = new TreeSet<>();
    if (!later.inUse) {
      return changed;
    }
    Map<Long, RoundOutlook> before = new TreeMap<>();
    later
        .rounds
        .subSet(oldestKept(current), true, lastWatched, true)
        .forEach(round -> before.put(round, of(round)));
    LongStream.rangeClosed(current, current + spec.lead())
        .forEach(round -> before.put(round, of(round)));
    standing = later.standing;
    if (standing != null) {
      pages.write(STANDING, standing::transfer);
    }
    later.rounds.forEach(round -> pages.write(round, later.own(round)::transfer));
    rounds.addAll(later.rounds);
    featureNames = later.featureNames;
    saveIndex();
    before.forEach(
        (round, outlook) -> {
          if (!outlook.isSameAs(of(round), spec.forecast() != null)) {
            changed.add(round);
          }
        });
    return changed;
  }

  private void check(RoundLimits limits, @Nullable Long round) {
    try {
      spec.limitedTo(limits);
    } catch (InvalidInputException e) {
      Calendar calendar = spec.algorithm().every();
      String when =
          round == null
              ? ""
              : " for "
                  + (calendar == null ? "round " + round : calendar.label(calendar.startOf(round)));
      throw new InvalidInputException(
          "the outlook" + when + " cannot be met: " + e.getMessage(), e);
    }
  }

  private List<String> namesWith(Outlook given) {
    List<String> names = new ArrayList<>(featureNames);
    // They are sorted, so that the order in which a sender wrote them cannot change a plan.
    for (String name : new TreeSet<>(given.features().keySet())) {
      if (name.isBlank() || name.length() > Limits.MAX_FEATURE_NAME_CHARS) {
        throw new InvalidInputException(
            "a feature's name must have 1 to %d characters, and %s does not."
                .formatted(Limits.MAX_FEATURE_NAME_CHARS, Text.quote(name)));
      }
      if (!names.contains(name)) {
        names.add(name);
      }
    }
    int most = Limits.maxFeatures(spec.items().size());
    if (names.size() > Math.max(most, featureNames.size())) {
      throw new InvalidInputException(
          "a learner of %,d items can have %d features, and %s would be one more. Leave some out."
              .formatted(
                  spec.items().size(),
                  most,
                  Text.quote(names.get(Math.max(most, featureNames.size())))));
    }
    return names;
  }

  private LongStream roundsOf(Outlook given, long current) {
    Calendar calendar = spec.algorithm().every();
    long first;
    long last;
    if (calendar == null) {
      if (given.round() == null || given.time() != null || given.until() != null) {
        throw new InvalidInputException(
            "this learner has no calendar, so 'time' and 'until' name no round. Set"
                + " algorithm.every, give 'round', or leave them out for an outlook that holds from"
                + " now.");
      }
      if (spec.algorithm().block() > 1) {
        throw new InvalidInputException(
            "this learner has one plan for a block of many rounds. Leave 'round' out, or set"
                + " 'algorithm.block: 1'.");
      }
      first = last = given.round();
    } else {
      if (given.round() != null) {
        throw new InvalidInputException("this learner has a calendar. Give 'time', not 'round'.");
      }
      first = given.time() == null ? current : calendar.index(calendar.parse("time", given.time()));
      last = given.until() == null ? first : calendar.index(calendar.parse("until", given.until()));
    }
    if (last < first) {
      throw new InvalidInputException("'until' is before the outlook's first round. Correct it.");
    }
    if (last > current + Limits.MAX_ROUNDS_AHEAD) {
      throw new InvalidInputException(
          "the outlook reaches more than %,d rounds ahead. Send it nearer the time."
              .formatted(Limits.MAX_ROUNDS_AHEAD));
    }
    if (last < oldestKept(current)) {
      throw new InvalidInputException(
          calendar == null
              ? "round %d has been played. The next is %d.".formatted(last, current)
              : "the outlook is too old: it is for before %s, the earliest period that is kept. Raise algorithm.late_blocks, or use 'apply --history'."
                  .formatted(Instant.ofEpochMilli(calendar.startOf(oldestKept(current)))));
    }
    return LongStream.rangeClosed(Math.max(first, oldestKept(current)), last);
  }

  /** The earliest round that can still be learnt from. */
  public long oldestKept(long current) {
    return spec.algorithm().every() == null ? current : current - spec.algorithm().lateBlocks();
  }

  /** Drops the outlooks of rounds that can no longer be learnt from. */
  public void forgetPast(long current) {
    if (!rounds.isEmpty() && rounds.first() < oldestKept(current)) {
      NavigableSet<Long> past = rounds.headSet(oldestKept(current), false);
      past.forEach(pages::remove);
      past.clear();
      saveIndex();
    }
  }

  private void saveIndex() {
    inUse = true;
    pages.write(INDEX, this::transferIndex);
  }

  private void transferIndex(Transfer io) {
    featureNames = io.texts(featureNames);
    io.wholes(rounds);
  }
}

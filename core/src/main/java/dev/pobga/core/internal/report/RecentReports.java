package dev.pobga.core.internal.report;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The last rounds that were reported, a page each. Curves are fitted afresh to these for each plan,
 * so a plan depends on what has been reported and not on the order in which it came.
 */
public final class RecentReports {
  private static final long INDEX = Long.MIN_VALUE;

  /** How outcomes grow is learnt from this many rounds beyond those that are still growing. */
  private static final int MATURED_ROUNDS = 60;

  private final Spec spec;
  private final ItemPages pages;
  private final Ages ages;
  private final int capacity;
  private final NavigableSet<Long> unsaved = new TreeSet<>();

  private long changes;

  /** Loaded when they are first needed. */
  private @Nullable NavigableMap<Long, ReportedRound> loaded;

  public RecentReports(Spec spec, Pages pages) {
    this.spec = spec;
    this.pages = new ItemPages(pages, Pages.Kind.REPORTED_ROUND, spec.items());
    ages = new Ages(spec);
    capacity =
        Limits.curveRounds(spec.items().size(), spec.feedback().isOneNumber() || isHourly(spec));
  }

  private static boolean isHourly(Spec spec) {
    Calendar every = spec.algorithm().every();
    return every != null && every.unit() == ChronoUnit.HOURS;
  }

  public Ages ages() {
    return ages;
  }

  private NavigableMap<Long, ReportedRound> rounds() {
    if (loaded == null) {
      NavigableMap<Long, ReportedRound> all = new TreeMap<>();
      List<Long> numbers = new ArrayList<>();
      pages.read(
          INDEX,
          io -> {
            boolean fits = io.text("").equals(kindOfRounds());
            io.wholes(numbers);
            for (long number : numbers) {
              ReportedRound round = new ReportedRound(number, spec);
              if (fits && pages.read(number, page -> round.transfer(page, kindOfAges()))) {
                all.put(number, round);
              } else {
                unsaved.add(number);
              }
            }
          });
      loaded = all;
    }
    return loaded;
  }

  /** Rounds that were stored under another calendar or kind of feedback are dropped. */
  private String kindOfRounds() {
    Calendar every = spec.algorithm().every();
    return spec.feedback().key() + " " + (every == null ? "events" : every.unit().name());
  }

  private String kindOfAges() {
    return ages.name() + (spec.replacesReports() ? " replace" : " add");
  }

  public @Nullable ReportedRound get(long round) {
    return rounds().get(round);
  }

  /** A count that rises whenever a round may have changed. */
  public long changes() {
    return changes;
  }

  private ReportedRound toChange(long round) {
    changes++;
    unsaved.add(round);
    return rounds().computeIfAbsent(round, number -> new ReportedRound(number, spec));
  }

  /** Takes a report of a round. */
  public Figures.Change take(long round, Sample sample) {
    boolean isNew = get(round) == null;
    ReportedRound kept = rounds().computeIfAbsent(round, number -> new ReportedRound(number, spec));
    int age = ages.of(round, sample.reported);
    double[] atAge = kept.reportedAt(age);
    Figures.Change change = kept.take(sample, spec.replacesReports(), age, ages.mature());
    // Exports overlap, and a repeat needs neither its page written nor the curves fitted again.
    if (isNew || change != Figures.Change.REPEAT || !Arrays.equals(atAge, kept.reportedAt(age))) {
      unsaved.add(round);
      changes++;
    }
    return change;
  }

  /** Notes a round's features if it is kept, and returns whether that changed them. */
  public boolean addFeatures(long round, List<double[]> features) {
    ReportedRound kept = get(round);
    if (kept == null || !kept.addFeatures(features)) {
      return false;
    }
    unsaved.add(round);
    changes++;
    return true;
  }

  /** Notes the plan that was in force in a round. */
  public void setPlan(long round, double[] plan) {
    Vectors.copy(plan, toChange(round).plan);
  }

  /** The rounds before this one that curves are fitted to, oldest first. */
  public List<ReportedRound> before(long round) {
    List<ReportedRound> recent = new ArrayList<>();
    for (ReportedRound each : rounds().headMap(round, false).descendingMap().values()) {
      if (recent.size() < capacity && each.isReported()) {
        recent.add(each);
      }
    }
    Collections.reverse(recent);
    return recent;
  }

  /** Drops what is older than this round, and is no longer fitted to. */
  public void forgetBefore(long oldestOpen, long current) {
    List<ReportedRound> recent = before(current);
    long first = recent.isEmpty() ? current : recent.get(0).round;
    rounds()
        .headMap(oldestOpen, false)
        .values()
        .removeIf(
            round -> {
              boolean dropped = round.round < first || !round.isReported();
              if (dropped) {
                unsaved.add(round.round);
              }
              return dropped;
            });
    Calendar every = spec.algorithm().every();
    if (every != null && recent.size() > MATURED_ROUNDS) {
      long then = every.startOf(recent.get(recent.size() - MATURED_ROUNDS).round);
      for (ReportedRound round : recent) {
        if (round.byAge.length > 0 && ages.of(round.round, then) == ages.mature()) {
          toChange(round.round).byAge = new double[0][];
        }
      }
    }
  }

  /** Drops every round. */
  public void clear() {
    unsaved.addAll(rounds().keySet());
    rounds().clear();
  }

  /** Writes the rounds that have changed. */
  public void save() {
    if (unsaved.isEmpty()) {
      return;
    }
    for (long number : unsaved) {
      ReportedRound round = get(number);
      if (round == null) {
        pages.remove(number);
      } else {
        pages.write(number, io -> round.transfer(io, kindOfAges()));
      }
    }
    unsaved.clear();
    pages.write(
        INDEX,
        io -> {
          io.text(kindOfRounds());
          io.wholes(rounds().keySet());
        });
  }

  /**
   * Writes the rounds before {@code current} for a new learner. Without a calendar they are
   * numbered so that its first round follows them.
   */
  public void export(Transfer io, long current) {
    List<ReportedRound> recent =
        rounds().headMap(current).values().stream().filter(ReportedRound::isReported).toList();
    io.text(kindOfRounds());
    io.count(recent.size());
    for (ReportedRound round : recent) {
      io.whole(spec.algorithm().every() == null ? round.round - current + 1 : round.round);
      round.transfer(io, kindOfAges());
    }
  }

  /** Reads what {@link #export} wrote. */
  public void startWith(Transfer io) {
    String kind = io.text("");
    for (int left = io.count(0); left > 0; left--) {
      long number = io.whole(0);
      (kind.equals(kindOfRounds()) ? toChange(number) : new ReportedRound(number, spec))
          .transfer(io, kindOfAges());
    }
  }

  /** Roughly how many numbers it holds for each item. */
  public long numbersPerItem() {
    return loaded == null
        ? 0
        : 7L * loaded.size() + (long) ages.mature() * (MATURED_ROUNDS + ages.mature());
  }
}

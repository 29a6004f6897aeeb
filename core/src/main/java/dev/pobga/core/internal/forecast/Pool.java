package dev.pobga.core.internal.forecast;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns what a template's learners have in common, from one round of them all at a time. A value
 * is taken to be the sibling's level, times the item's size, a season that all items share, the
 * item's own departure from that season, and the features' effect. Each factor is a running ratio
 * of what was seen to what the others led it to expect.
 */
public final class Pool {
  /** How many siblings count in a round. More would add work, and hardly any knowledge. */
  public static final int MAX_SIBLINGS = 100;

  /** The siblings that count are the first in this order, which has nothing to do with demand. */
  public static final Comparator<String> ORDER =
      Comparator.<String>comparingLong(SeededRandom::hash).thenComparing(Comparator.naturalOrder());

  /** With fewer rounds it knows little more than a new learner does. */
  private static final int MIN_ROUNDS = 7;

  // These keep the state within one Kafka record. Those that have been silent longest give way.
  private static final int MAX_ITEMS = 1000;
  private static final int MAX_MEMBERS = 300;
  private static final int MAX_OWN_PHASES = 12;

  private static final double LEVEL_KEEP = 1 - RunningMeans.rates(28)[0];
  private static final double SIZE_KEEP = 1 - RunningMeans.rates(48)[0];
  private static final double PHASE_KEEP = 1 - RunningMeans.rates(10)[0];

  /** A running sum of what was seen over one of what was expected. */
  private static final class Ratio {
    double seen;
    double expected;
    double count;

    void add(double keep, double value, double wanted) {
      if (wanted > 0) {
        seen = keep * seen + value;
        expected = keep * expected + wanted;
        count = keep * count + 1;
      }
    }

    /** The ratio, drawn towards a prior that counts as so many values. */
    double or(double prior, double priorCount) {
      return expected > 0
          ? (count * seen / expected + priorCount * prior) / (count + priorCount)
          : prior;
    }

    void transfer(Transfer io) {
      seen = io.number(seen);
      expected = io.number(expected);
      count = io.number(count);
    }
  }

  /** A sibling with its level and its features' means, or an item with its size and its phases. */
  private static final class Entry {
    final Ratio size = new Ratio();
    final Ratio[] phases;
    double[] means = {};
    long lastRound;

    Entry(int phaseCount) {
      phases = Stream.generate(Ratio::new).limit(phaseCount).toArray(Ratio[]::new);
    }

    double phase(int phase, double priorCount) {
      return phases.length == 0 ? 1 : phases[phase].or(1, priorCount);
    }

    void transfer(Transfer io) {
      size.transfer(io);
      Arrays.stream(phases).forEach(phase -> phase.transfer(io));
      means = io.vector(means);
      lastRound = io.whole(lastRound);
    }
  }

  /** A sibling's round, with what was expected of each item at a level of 1. */
  private record Fitted(
      SiblingRound round, double[][] surprises, double[] factors, double[] usual, double level) {}

  private final Seasons seasons;
  private final Entry shared;
  private final int ownPhases;
  private final SortedMap<String, Entry> items = new TreeMap<>();
  private final SortedMap<String, Entry> members = new TreeMap<>();
  private final PooledEffects effects = new PooledEffects();
  private long rounds;

  /** An empty pool for the learners of a spec that has a forecast. */
  public Pool(Spec spec) {
    seasons = new Seasons(spec.algorithm().every(), requireNonNull(spec.forecast()).seasons());
    shared = new Entry(seasons.longest());
    ownPhases = seasons.longest() <= MAX_OWN_PHASES ? seasons.longest() : 0;
  }

  /** Learns from a round, given the siblings that have rows in it, in any order. */
  public void add(long round, Collection<SiblingRound> siblings) {
    int phase = seasons.longestPhase(round);
    double average = averageSize();
    List<Fitted> fitted = new ArrayList<>();
    siblings.stream()
        .sorted(Comparator.comparing(SiblingRound::name, ORDER))
        .limit(MAX_SIBLINGS)
        .filter(sibling -> !sibling.items().isEmpty())
        .forEachOrdered(sibling -> fitted.add(fit(sibling, round, phase, average)));
    fitted.removeIf(each -> !(each.level > 0));
    if (!fitted.isEmpty()) {
      learn(fitted, round, phase, average);
      rounds++;
    }
    keepLatest(items, MAX_ITEMS);
    keepLatest(members, MAX_MEMBERS);
  }

  private double averageSize() {
    double sum = 0;
    for (Entry item : items.values()) {
      sum += item.size.or(0, 0);
    }
    return sum > 0 ? sum / items.size() : 1;
  }

  /** No item's size is quite 0, so that one which starts to sell can be learnt. */
  private static double sizeOf(Entry item, double average) {
    return Math.max(1e-4 * average, item.size.or(average, 0));
  }

  private double season(Entry item, int phase) {
    return shared.phase(phase, 0.5) * item.phase(phase, 1);
  }

  /** A level includes the round itself, which bounds how far a value can be from it. */
  private Fitted fit(SiblingRound sibling, long round, int phase, double average) {
    Entry member = members.computeIfAbsent(sibling.name(), none -> new Entry(0));
    member.lastRound = round;
    member.means =
        effects.meansWith(sibling, member.means, 1 / (LEVEL_KEEP * member.size.count + 1));
    double[][] surprises = effects.surprises(sibling, member.means);
    double[] factors = effects.factors(surprises, sibling.values().length);
    double[] usual = new double[factors.length];
    for (int i = 0; i < usual.length; i++) {
      Entry item = items.computeIfAbsent(sibling.items().get(i), none -> new Entry(ownPhases));
      usual[i] = sizeOf(item, average) * season(item, phase) * factors[i];
    }
    member.size.add(LEVEL_KEEP, Vectors.sum(sibling.values()), Vectors.sum(usual));
    return new Fitted(sibling, surprises, factors, usual, member.size.or(0, 0));
  }

  private void learn(List<Fitted> fitted, long round, int phase, double average) {
    double typical =
        fitted.stream().mapToDouble(Fitted::level).sorted().toArray()[fitted.size() / 2];
    SortedMap<String, Ratio> sums = new TreeMap<>();
    for (Fitted each : fitted) {
      // Large siblings count about equally, and small ones less, as chance rules their values.
      double weight = 1 / (each.level + typical / 2);
      double[] values = each.round.values();
      for (int i = 0; i < values.length; i++) {
        sums.computeIfAbsent(each.round.items().get(i), none -> new Ratio())
            .add(1, weight * values[i], weight * each.level * each.factors[i]);
        effects.add(each.surprises, i, weight * values[i], weight * each.level * each.usual[i]);
      }
    }
    effects.endRound();
    double season = shared.phase(phase, 0.5);
    Ratio all = new Ratio();
    sums.forEach(
        (name, sum) -> {
          Entry item = requireNonNull(items.get(name));
          item.lastRound = round;
          item.size.add(SIZE_KEEP, sum.seen, sum.expected * season);
          all.add(1, sum.seen, sum.expected * sizeOf(item, average));
        });
    if (shared.phases.length > 0) {
      shared.phases[phase].add(PHASE_KEEP, all.seen, all.expected);
    }
    if (ownPhases > 0 && all.seen > 0) {
      sums.forEach(
          (name, sum) -> {
            Entry item = requireNonNull(items.get(name));
            item.phases[phase].add(
                PHASE_KEEP, sum.seen, sum.expected * sizeOf(item, average) * all.or(1, 0));
          });
    }
  }

  private static void keepLatest(Map<String, Entry> entries, int most) {
    if (entries.size() > most) {
      entries.entrySet().stream()
          .sorted(Comparator.comparingLong(each -> each.getValue().lastRound))
          .limit(entries.size() - most)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(entries::remove);
    }
  }

  /** What has been learnt so far, or null if that is too little to use. */
  public @Nullable Siblings siblings() {
    if (rounds < MIN_ROUNDS) {
      return null;
    }
    double average = averageSize();
    SortedMap<String, double[]> byItem = new TreeMap<>();
    items.forEach(
        (name, item) -> {
          double[] shape =
              IntStream.range(0, ownPhases).mapToDouble(p -> season(item, p)).toArray();
          double size = sizeOf(item, average) / average * toMeanOfOne(shape);
          byItem.put(
              name, DoubleStream.concat(DoubleStream.of(size), Arrays.stream(shape)).toArray());
        });
    double[] season =
        IntStream.range(0, shared.phases.length).mapToDouble(p -> shared.phase(p, 0.5)).toArray();
    toMeanOfOne(season);
    return new Siblings(season, byItem, effects.effects());
  }

  /** Scales positive values, and returns the mean that they had. */
  private static double toMeanOfOne(double[] values) {
    double mean = values.length == 0 ? 1 : Vectors.sum(values) / values.length;
    Vectors.scale(values, 1 / mean);
    return mean;
  }

  /** Saves the pool, or loads an empty one. What was saved under other seasons is dropped. */
  public void transfer(Transfer outer) {
    outer.section(
        seasons.name(),
        io -> {
          rounds = io.whole(rounds);
          shared.transfer(io);
          effects.transfer(io);
          transfer(io, items, ownPhases);
          transfer(io, members, 0);
        });
  }

  private static void transfer(Transfer io, SortedMap<String, Entry> entries, int phases) {
    for (String name : io.texts(List.copyOf(entries.keySet()))) {
      entries.computeIfAbsent(name, none -> new Entry(phases)).transfer(io);
    }
  }
}

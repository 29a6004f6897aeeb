package dev.pobga.streams.internal.topology;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.KeptRound;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.streams.internal.query.Rounds;
import dev.pobga.streams.internal.state.RoundHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.jspecify.annotations.Nullable;

/** Gathers a learner's recent and coming rounds from its state and its history. */
final class RoundAnswers {
  /** The past rounds of an answer hold about this many items in all, and so do the coming ones. */
  private static final int MOST_ITEMS = 4000;

  private final Learner learner;
  private final Items items;
  private final @Nullable Calendar calendar;
  private final Map<Long, Map<String, Expected>> expected = new HashMap<>();
  private final Map<Long, Map<String, Double>> reported = new HashMap<>();

  private RoundAnswers(Learner learner) {
    this.learner = learner;
    items = learner.spec().items();
    calendar = learner.spec().algorithm().every();
  }

  static Rounds of(
      ReadOnlyWindowStore<String, byte[]> history, String key, Learner learner, int limit) {
    RoundAnswers answers = new RoundAnswers(learner);
    int most = Math.min(limit, Math.max(1, MOST_ITEMS / answers.items.size()));
    long first = learner.round() - most;
    RoundHistory.read(history, key, first, learner.spec().lead()).forEach(answers::note);
    return answers.from(first, most);
  }

  /** Entries come newest first, and a round's newest stands. */
  private void note(RoundHistory.Entry entry) {
    Items then = learner.itemsOf(entry.revision());
    if (then != null && entry.expected().size() == then.size()) {
      expected.putIfAbsent(entry.round(), byItem(then, entry.expected()));
    } else if (then != null && entry.reported().length == then.size()) {
      reported.putIfAbsent(entry.round(), known(then, entry.reported()));
    }
  }

  private Rounds from(long first, int most) {
    long present = learner.round();
    List<Rounds.Round> past = new ArrayList<>();
    for (long round = first; round < present; round++) {
      Rounds.Round each = read(round);
      if (each.amounts() != null || each.actual() != null || each.actualTotal() != null) {
        past.add(each);
      }
    }
    List<Rounds.Round> planned = new ArrayList<>();
    for (long round = present; round <= present + learner.spec().lead(); round++) {
      planned.add(read(round));
    }
    Outlooks outlooks = learner.outlooks();
    List<Rounds.Round> coming =
        outlooks.roundsFrom(present).stream()
            .limit(most)
            .map(round -> round(round, null, null, null, null))
            .toList();
    RoundOutlook standing = outlooks.standing();
    return new Rounds(past, planned, coming, standing == null ? null : describe(standing));
  }

  private Rounds.Round read(long round) {
    KeptRound kept = learner.kept(round);
    Map<String, Double> actual = reported.getOrDefault(round, known(items, kept.reported()));
    return round(
        round,
        orNull(known(items, kept.plan())),
        kept.expected().isEmpty() ? expected.get(round) : byItem(items, kept.expected()),
        orNull(actual),
        Double.isNaN(kept.total()) ? null : kept.total());
  }

  private Rounds.Round round(
      long round,
      @Nullable Map<String, Double> amounts,
      @Nullable Map<String, Expected> expectation,
      @Nullable Map<String, Double> actual,
      @Nullable Double total) {
    return new Rounds.Round(
        calendar == null ? round : null,
        calendar == null ? null : calendar.startOf(round),
        amounts,
        expectation,
        actual,
        total,
        describe(learner.outlooks().of(round)));
  }

  private Rounds.@Nullable Outlook describe(RoundOutlook outlook) {
    Map<String, Object> features = new LinkedHashMap<>();
    for (int k = 0; k < outlook.features().size(); k++) {
      Object values = asGiven(outlook.features().get(k));
      if (values != null) {
        features.put(learner.outlooks().featureNames().get(k), values);
      }
    }
    RoundLimits limits = outlook.limits();
    return limits.isEmpty() && features.isEmpty()
        ? null
        : new Rounds.Outlook(
            Double.isNaN(limits.total()) ? null : limits.total(),
            asGiven(limits.min()),
            asGiven(limits.max()),
            orNull(features));
  }

  /** One number where all items have the same, and otherwise a map of those that have one. */
  private @Nullable Object asGiven(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == values[0])
        ? (Object) values[0]
        : orNull(known(items, values));
  }

  private static Map<String, Double> known(Items items, double[] values) {
    Map<String, Double> known = items.label(values);
    known.values().removeIf(value -> value.isNaN());
    return known;
  }

  private static Map<String, Expected> byItem(Items items, List<Expected> inOrder) {
    Map<String, Expected> byItem = new LinkedHashMap<>();
    for (int i = 0; i < inOrder.size(); i++) {
      byItem.put(items.name(i), inOrder.get(i));
    }
    return byItem;
  }

  private static <T> @Nullable Map<String, T> orNull(Map<String, T> map) {
    return map.isEmpty() ? null : map;
  }
}

package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Round;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A playback as a learner meets it that has only some of the log's items. */
public final class SomeItems {
  private final Playback playback;

  /** Each item's position among the log's. */
  private final int[] positions;

  private final boolean isAll;

  /** For a learner that comes to have these items in a round. */
  public SomeItems(Playback whole, List<String> items, long round) {
    isAll = items.equals(whole.items());
    playback = whole.withOnly(items, round);
    positions = playback.spec().items().positionsIn(whole.spec().items());
  }

  public Spec spec() {
    return playback.spec();
  }

  /** What {@link Playback#history} gives for these items; null if the report names none. */
  public @Nullable Event history(Round report, @Nullable PlanInForce inForce) {
    Round own = isAll ? report : cut(report);
    BitSet named = own.reporting() == null ? null : own.reporting().named();
    return !isAll && named != null && named.isEmpty() ? null : playback.history(own, inForce);
  }

  private Round cut(Round round) {
    Round.Reporting reporting = round.reporting();
    return new Round(
        spec().feedback().isOneNumber() && spec().model() == null
            ? round.values()
            : cut(round.values()),
        round.spent() == null ? null : cut(round.spent()),
        round.planned() == null ? null : cut(round.planned()),
        round.time(),
        round.agent(),
        round.file(),
        round.line(),
        null,
        reporting == null
            ? null
            : new Round.Reporting(
                reporting.time(), cut(reporting.named()), cut(reporting.spending()), List.of()));
  }

  private double[] cut(double[] values) {
    return Arrays.stream(positions).mapToDouble(i -> values[i]).toArray();
  }

  private @Nullable BitSet cut(@Nullable BitSet some) {
    if (some == null) {
      return null;
    }
    BitSet own = new BitSet();
    for (int i = 0; i < positions.length; i++) {
      own.set(i, some.get(positions[i]));
    }
    return own.cardinality() == positions.length ? null : own;
  }

  /** What an outlook for the log's items says of these; null if that is nothing. */
  public @Nullable Outlook cut(Outlook outlook) {
    if (isAll) {
      return outlook;
    }
    Map<String, Amounts> features = new TreeMap<>();
    outlook.features().forEach((name, all) -> features.compute(name, (same, none) -> cut(all)));
    Amounts min = cut(outlook.min());
    Amounts max = cut(outlook.max());
    return outlook.total() == null && min == null && max == null && features.isEmpty()
        ? null
        : new Outlook(
            outlook.time(), outlook.until(), outlook.round(), outlook.total(), min, max, features);
  }

  private @Nullable Amounts cut(@Nullable Amounts all) {
    if (all == null || (all.names() == null && all.values().length == 1)) {
      return all;
    }
    String[] names = all.names();
    if (names == null) {
      double[] own = cut(all.values());
      return Arrays.stream(own).allMatch(Double::isNaN) ? null : Amounts.inOrder(own);
    }
    Map<String, Double> own = new LinkedHashMap<>();
    for (int k = 0; k < names.length; k++) {
      if (spec().items().indexOf(names[k]) >= 0) {
        own.put(names[k], all.values()[k]);
      }
    }
    return own.isEmpty() ? null : Amounts.byName(own);
  }
}

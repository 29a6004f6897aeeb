package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Source;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the event of a round's sums, as a replay makes it of a file's round. */
final class LearnerEvents {
  private final Spec spec;
  private final boolean holdsAmounts;
  private final boolean hasSpent;
  private final boolean holdsSales;

  LearnerEvents(SourceSpec source) {
    spec = source.example();
    List<LogOptions> logs =
        source.sources().stream().filter(each -> !each.outlooks()).map(Source::log).toList();
    holdsAmounts = logs.get(0).holds() == LogOptions.Holds.AMOUNTS;
    hasSpent = logs.stream().anyMatch(log -> log.spent() != null);
    holdsSales = source.file().logIsCensored();
  }

  /** Whether the learner would refuse the item's sums, as returns have outweighed its sales. */
  boolean isBelowZero(RoundSums sums, String item) {
    Model model = spec.feedback().usesModel() ? spec.model() : null;
    return sums.get(item, RoundSums.SPENT) < 0
        || sums.get(item, RoundSums.PLANNED) < 0
        || (model != null && model.observed() != Range.ANY && sums.get(item, RoundSums.VALUE) < 0);
  }

  /**
   * The event, or null if the sums say nothing that the learner could use.
   *
   * @param isWhole whether an item with no row had nothing, rather than nothing more to report
   * @param planWasInForce whether the learner's plan for the round was published in time to be used
   */
  @Nullable Event of(
      RoundSums sums, long round, List<String> items, boolean isWhole, boolean planWasInForce) {
    boolean fillsIn = spec.reports() == null && isWhole;
    double[] values =
        column(sums, items, RoundSums.VALUE, holdsAmounts, holdsAmounts && !spec.replacesReports());
    double[] spent = hasSpent ? column(sums, items, RoundSums.SPENT, fillsIn, fillsIn) : null;
    double[] planned = column(sums, items, RoundSums.PLANNED, false, false);
    if (spent != null && (spec.solvesCurves() || spec.pace() != null)) {
      for (int i = 0; i < planned.length; i++) {
        planned[i] = Double.isNaN(planned[i]) ? spent[i] : planned[i];
      }
    }
    if (spec.censored() && (!holdsSales || (!hasSpent && !planWasInForce))) {
      // Nothing says that an item sold out, so its sales count as demand.
      spent =
          Arrays.stream(values)
              .map(sold -> sold > 0 ? 2 * sold : sold == 0 ? spec.set().total() : sold)
              .toArray();
    }
    Double total = spec.feedback().isOneNumber() ? totalOf(sums, items) : null;
    if (spec.feedback().isOneNumber() && total == null && spec.reports() == null) {
      return null;
    }
    Calendar calendar = spec.algorithm().every();
    Long period = calendar == null ? null : calendar.startOf(round);
    return new Event(
        spec.feedback().isOneNumber() ? null : named(items, values),
        total,
        unlessBlank(items, spent),
        null,
        null,
        period,
        null,
        unlessBlank(items, planned),
        period == null || spec.reports() == null ? null : Math.max(period, sums.reported()));
  }

  /**
   * The event of a record that has an amount for each item and nothing else; null for any other.
   */
  @Nullable Event asArray(SourceRow row) {
    if (!holdsAmounts || hasSpent || spec.censored()) {
      return null;
    }
    double[] values = new double[row.figures().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = row.figures().get(i).value();
      if (!(values[i] >= 0)) {
        return null;
      }
    }
    return Event.of(values);
  }

  private static double[] column(
      RoundSums sums, List<String> items, int figure, boolean blankIsZero, boolean absentIsZero) {
    double[] column = new double[items.size()];
    for (int i = 0; i < column.length; i++) {
      double sum = sums.get(items.get(i), figure);
      boolean isZero =
          Double.isNaN(sum) && (sums.items().contains(items.get(i)) ? blankIsZero : absentIsZero);
      column[i] = isZero ? 0 : sum;
    }
    return column;
  }

  private static @Nullable Double totalOf(RoundSums sums, List<String> items) {
    return Stream.concat(Stream.of(""), items.stream())
        .map(item -> sums.get(item, RoundSums.VALUE))
        .filter(part -> !part.isNaN())
        .reduce(Double::sum)
        .orElse(null);
  }

  private static @Nullable Amounts unlessBlank(List<String> items, double @Nullable [] amounts) {
    Amounts named = amounts == null ? null : named(items, amounts);
    return named == null || named.values().length == 0 ? null : named;
  }

  /** The numbers that are not NaN. They go by name, as a learner's items change. */
  static Amounts named(List<String> items, double[] numbers) {
    int[] given =
        IntStream.range(0, numbers.length).filter(i -> !Double.isNaN(numbers[i])).toArray();
    return new Amounts(
        Arrays.stream(given).mapToObj(items::get).toArray(String[]::new),
        Arrays.stream(given).mapToDouble(i -> numbers[i]).toArray());
  }
}

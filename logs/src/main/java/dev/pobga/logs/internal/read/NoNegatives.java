package dev.pobga.logs.internal.read;

import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A log in which an amount below zero, as after a return, counts as 0. */
public final class NoNegatives implements Log {
  private final Log log;
  private final boolean outcomes;
  private final List<String> warnings;
  private long changed;

  private NoNegatives(Log log, boolean outcomes) {
    this.log = log;
    this.outcomes = outcomes;
    warnings = new ArrayList<>(log.warnings());
    log.forEach(
        round -> changed += negatives(outcomes ? null : round.values()) + negatives(round.spent()));
    if (changed > 0) {
      warnings.add(
          "Amounts that come to less than 0 in a round count as 0: " + changed + " in all.");
    }
  }

  /** The log under its spec's {@code log.negatives}. Outcomes keep their sign. */
  public static Log of(Log log, SpecFile spec) {
    return spec.logZeroesNegatives()
        ? new NoNegatives(log, spec.log().holds() != LogOptions.Holds.AMOUNTS)
        : log;
  }

  @Override
  public List<String> items() {
    return log.items();
  }

  @Override
  public long rounds() {
    return log.rounds();
  }

  @Override
  public long skippedRows() {
    return log.skippedRows();
  }

  @Override
  public LogOptions.@Nullable Period period() {
    return log.period();
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void forEach(Consumer<Round> action) {
    log.forEach(round -> action.accept(raised(round)));
  }

  @Override
  public void forEachWithReports(Consumer<Round> action) {
    log.forEachWithReports(round -> action.accept(raised(round)));
  }

  @Override
  public void forEachWithItems(BiConsumer<Round, BitSet> action) {
    log.forEachWithItems((round, named) -> action.accept(raised(round), named));
  }

  private Round raised(Round round) {
    Round raised = round.copy();
    raise(outcomes ? null : raised.values());
    raise(raised.spent());
    // Earlier reports are made anew for each reading, so they need no copy.
    raised.reports().forEach(report -> raise(report.spent()));
    return raised;
  }

  @Override
  public void close() {
    log.close();
  }

  private static long negatives(double @Nullable [] amounts) {
    return amounts == null ? 0 : Arrays.stream(amounts).filter(amount -> amount < 0).count();
  }

  private static void raise(double @Nullable [] amounts) {
    if (amounts != null) {
      Arrays.setAll(amounts, i -> Math.max(0, amounts[i]));
    }
  }
}

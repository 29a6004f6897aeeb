package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.forecast.Pool;
import dev.pobga.core.internal.forecast.SiblingRound;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.state.Transfer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A template's {@link Pool}, which learns from each round as it closes. Late rows do not reach it.
 */
final class FedPool {
  private final SourceSpec spec;
  private final SourceState state;

  /** Null if the spec has none. */
  private final @Nullable Pool pool;

  private @Nullable Siblings siblings;

  FedPool(SourceSpec spec, SourceState state) {
    this.spec = spec;
    this.state = state;
    pool = spec.file().pools() ? new Pool(spec.example()) : null;
    if (pool != null && state.pool().length > 0) {
      pool.transfer(Transfer.loader(state.pool()));
      siblings = pool.siblings();
    }
  }

  /** What the rounds before the open one taught, if that is enough to use. */
  @Nullable Siblings siblings() {
    return siblings;
  }

  /** Keeps a learner's sums of the open round, which it may be sent in several parts. */
  void note(String value, FedLearner learner, RoundSums sums) {
    if (pool == null) {
      return;
    }
    boolean replaces = spec.example().replacesReports();
    for (String item : sums.items()) {
      double sum = sums.get(item, RoundSums.VALUE);
      learner.soFar.merge(
          item, Double.isNaN(sum) ? 0 : sum, (old, more) -> replaces ? more : old + more);
    }
    state.changed(value);
  }

  /** Learns from the open round, once every learner has had its sums. */
  void close() {
    List<String> withRows =
        state.learners().entrySet().stream()
            .filter(each -> !each.getValue().soFar.isEmpty())
            .map(Map.Entry::getKey)
            .sorted(Pool.ORDER)
            .toList();
    if (pool != null && !withRows.isEmpty()) {
      pool.add(state.open, withRows.stream().limit(Pool.MAX_SIBLINGS).map(this::roundOf).toList());
      state.setPool(Transfer.save(pool::transfer));
      siblings = pool.siblings();
    }
    for (String value : withRows) {
      requireNonNull(state.learners().get(value)).soFar.clear();
      state.changed(value);
    }
  }

  private SiblingRound roundOf(String value) {
    FedLearner learner = requireNonNull(state.learners().get(value));
    List<String> items = spec.items() != null ? spec.items() : List.copyOf(learner.items.keySet());
    double[] values =
        items.stream().mapToDouble(item -> learner.soFar.getOrDefault(item, 0.0)).toArray();
    Outlook outlook = OutlookValues.of(state.outlooksOf(state.open, value), 0, items);
    try {
      return SiblingRound.of(
          value, new Items(items), values, outlook == null ? List.of() : List.of(outlook));
    } catch (InvalidInputException refusedByItsLearner) {
      return SiblingRound.of(value, new Items(items), values, List.of());
    }
  }
}

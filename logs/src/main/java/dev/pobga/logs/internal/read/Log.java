package dev.pobga.logs.internal.read;

import dev.pobga.spec.internal.LogOptions;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A log as a sequence of rounds, in the order that they are played. It can be read many times. */
public interface Log extends AutoCloseable {
  /** A warning that a key of the spec's {@code reports} may cure or have caused. */
  enum Finding {
    REPEATED_ROWS,
    BLANK_OUTCOMES,
    DOUBTFUL_REPLACING
  }

  /** The items, in the order of every round's values. */
  List<String> items();

  /** How many rounds there are. */
  long rounds();

  /**
   * How many rows were left out because they name no item, or none of the spec's, or lack their
   * total.
   */
  default long skippedRows() {
    return 0;
  }

  /** What the user should know about how the log was read, one sentence each. */
  default List<String> warnings() {
    return List.of();
  }

  /** The period that each round is, where the options asked for it to be found and there is one. */
  default LogOptions.@Nullable Period period() {
    return null;
  }

  /** Hands over each round in order. The round and its arrays may be reused for the next. */
  void forEach(Consumer<Round> action);

  /** The same, with each round's {@link Round#reports} where outcomes mature. It takes longer. */
  default void forEachWithReports(Consumer<Round> action) {
    forEach(action);
  }

  /** The same as {@link #forEach}, with the items that have a row in each round. */
  default void forEachWithItems(BiConsumer<Round, BitSet> action) {
    BitSet all = new BitSet();
    all.set(0, items().size());
    forEach(round -> action.accept(round, all));
  }

  /** Whether one of the {@link #warnings} is of this kind. */
  default boolean shows(Finding finding) {
    return false;
  }

  /** Frees any temporary files. */
  @Override
  default void close() {}

  /** Whether every number is known, without playing the rounds, to be finite and 0 or more. */
  default boolean isNeverNegative() {
    return false;
  }
}

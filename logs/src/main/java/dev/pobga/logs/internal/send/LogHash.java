package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.logs.internal.read.Log;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Names one learner's log by its rounds, so that its files' names and its columns' order do not
 * matter. Learners store these hashes, so a change here would make them take every log for a new
 * one.
 */
final class LogHash {
  private long hash;

  private long rounds;

  private LogHash() {}

  /** The log's hash. Each of its starts is given out too, as a count of rounds and their hash. */
  static long of(Log log, BiConsumer<Long, Long> starts) {
    long[] items = log.items().stream().mapToLong(SeededRandom::hash).toArray();
    LogHash sum = new LogHash();
    log.forEach(
        round -> {
          sum.add(round.values().length == items.length ? items : new long[1], round.values());
          sum.add(items, round.spent());
          sum.add(items, round.planned());
          sum.add(Objects.requireNonNullElse(round.time(), 0L));
          sum.add(SeededRandom.hash(Objects.requireNonNullElse(round.agent(), "")));
          starts.accept(++sum.rounds, sum.hash);
        });
    return sum.hash;
  }

  /**
   * Blanks and zeros add nothing, as a running learner may have items that the log does not name.
   */
  private void add(long[] items, double @Nullable [] amounts) {
    long sum = 0;
    for (int i = 0; amounts != null && i < amounts.length; i++) {
      if (Math.abs(amounts[i]) > 0) {
        sum += mixed(items[i] ^ mixed(Double.doubleToLongBits(amounts[i])));
      }
    }
    add(sum);
  }

  private void add(long value) {
    hash = mixed(hash + value + 1);
  }

  private static long mixed(long value) {
    long once = (value ^ (value >>> 33)) * 0xff51afd7ed558ccdL;
    long twice = (once ^ (once >>> 33)) * 0xc4ceb9fe1a85ec53L;
    return twice ^ (twice >>> 33);
  }
}

package dev.pobga.core.internal.state;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a learner keeps its state: numbered pages of bytes, so that what rarely changes is rarely
 * written and what is rarely needed is rarely read.
 */
public interface Pages {
  /** The kinds of page. */
  enum Kind {
    HEAD(0),
    ITEMS(1),
    PLAN(2),
    IDS(3),
    /** Which rounds of which logs have been used. */
    LOGS(24),
    INBOX(4),
    PERIOD(5),
    /** What the open block's events have changed since {@link #HEAD} was written. */
    OPEN(6),
    OUTLOOK(7),
    /** What the forecaster and the advisers have learnt. */
    FORECAST(8),
    /** A planned round, with its forecast. */
    ROUND(9),
    /** What {@link #FORECAST} pages held before the last few rounds. */
    UNDO(10),
    /** The lists of items that {@link ItemPages} were written for. */
    ITEM_NAMES(11),
    LAST_PLAN(12),
    /** A {@link #PERIOD}'s reported budgets, and the times of its reports. */
    PERIOD_DETAILS(13),
    /** The plans that were in force earlier in the open period. */
    EARLIER_PLANS(14),
    /** The recent rounds that curves are fitted to. */
    REPORTED_ROUND(15),
    /** Whether a learner with its own clock is catching up. */
    STANDING(30),
    /** What recent events suggest is wrong with the spec. */
    FEEDBACK_WARNINGS(16),
    /** The plan that a pause holds, and the block numbers that have been passed over. */
    CONTROLS(40),
    /** The running score from observations, and the rivals' plans for each open round. */
    OBSERVED_SCORE(50),
    /** The recent rounds that the re-solver solves on. */
    RESOLVER_ROUND(51),
    /** The running score from outcomes, with the rounds that were held out. */
    OUTCOME_SCORE(52);

    private final byte code;

    Kind(int code) {
      this.code = (byte) code;
    }

    public static Kind of(byte code) {
      return Arrays.stream(values()).filter(kind -> kind.code == code).findFirst().orElseThrow();
    }

    /** Stands for the kind in stored keys. */
    public byte code() {
      return code;
    }
  }

  byte @Nullable [] read(Kind kind, long number);

  void write(Kind kind, long number, byte[] bytes);

  void remove(Kind kind, long number);

  /** Is given a page. */
  interface Visitor {
    void visit(Kind kind, long number, byte[] bytes);
  }

  /** Pages in memory, for replay and tests. */
  final class InMemory implements Pages {
    private final Map<Kind, Map<Long, byte[]>> pages = new EnumMap<>(Kind.class);

    private Map<Long, byte[]> of(Kind kind) {
      return pages.computeIfAbsent(kind, none -> new HashMap<>());
    }

    /** A copy of the list of one kind's pages, by number. */
    public SortedMap<Long, byte[]> all(Kind kind) {
      return new TreeMap<>(of(kind));
    }

    /** Visits every page, in order of its kind's code and then its number. */
    public void forEach(Visitor visitor) {
      Arrays.stream(Kind.values())
          .sorted(Comparator.comparingInt(Kind::code))
          .forEach(
              kind -> all(kind).forEach((number, bytes) -> visitor.visit(kind, number, bytes)));
    }

    @Override
    public byte @Nullable [] read(Kind kind, long number) {
      return of(kind).get(number);
    }

    @Override
    public void write(Kind kind, long number, byte[] bytes) {
      of(kind).put(number, bytes);
    }

    @Override
    public void remove(Kind kind, long number) {
      of(kind).remove(number);
    }
  }
}

package dev.pobga.core.internal.pace;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Shares what is left of a term's budget among its remaining rounds, in proportion to their
 * traffic. What a round cannot use goes to the others.
 */
public final class Pacer {
  /** A budget counts as used if no more than this share of it is left. */
  private static final double NEARLY_ALL = 0.01;

  /**
   * A round that is still to be planned.
   *
   * @param traffic how large it is, in any unit
   * @param most the most money that it would spend
   */
  public record Coming(double traffic, double most) {}

  private final Term term;
  private final long round;
  private final long firstOpen;
  private final double spent;
  private final int unknown;

  /**
   * Adds up the term so far.
   *
   * @param round the round that is being planned
   * @param current the round that is being played
   * @param spentIn the money that a round has spent or is to spend; NaN if it has no report and no
   *     plan
   */
  public Pacer(Spec spec, long round, long current, LongToDoubleFunction spentIn) {
    term = Term.of(spec, round);
    this.round = round;
    double sum = 0;
    int missing = 0;
    long next = term.first();
    for (; next < round; next++) {
      double money = spentIn.applyAsDouble(next);
      if (Double.isNaN(money) && next >= current) {
        break;
      }
      sum += Double.isNaN(money) ? 0 : money;
      missing += Double.isNaN(money) ? 1 : 0;
    }
    firstOpen = next;
    spent = sum;
    unknown = missing;
  }

  /** The rounds that share what is left. */
  public LongStream comingRounds() {
    return LongStream.range(firstOpen, term.end());
  }

  /** Whether no later round can make up for what this one spends. */
  public boolean isLastRound() {
    return round == term.end() - 1;
  }

  /** How the budget stands, given each of {@link #comingRounds}. */
  public Pacing pacing(List<Coming> coming) {
    double left = Math.max(0, term.total() - spent);
    double[] parts = share(left, coming);
    double unused = Math.max(0, left - Vectors.sum(parts));
    int own = (int) (round - firstOpen);
    double before = spent + Vectors.sum(Arrays.copyOf(parts, own));
    // Money that will not be used need hold no round back, so each may have its part of that too.
    double traffic = coming.stream().skip(own).mapToDouble(Coming::traffic).sum();
    double allowance = parts[own] + (traffic > 0 ? unused * coming.get(own).traffic / traffic : 0);
    return new Pacing(
        term.from(),
        term.until(),
        term.total(),
        before,
        term.total() - before,
        allowance,
        unused > 1e-9 * left ? unused : 0,
        unused <= NEARLY_ALL * term.total());
  }

  private static double[] share(double money, List<Coming> coming) {
    double[] parts = new double[coming.size()];
    int[] order =
        IntStream.range(0, parts.length)
            .filter(k -> coming.get(k).traffic > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> coming.get(k).most / coming.get(k).traffic))
            .mapToInt(Integer::intValue)
            .toArray();
    double left = money;
    double traffic = coming.stream().mapToDouble(Coming::traffic).sum();
    for (int k : order) {
      Coming next = coming.get(k);
      parts[k] = Math.min(next.most, left * next.traffic / Math.max(traffic, next.traffic));
      left -= parts[k];
      traffic -= next.traffic;
    }
    return parts;
  }

  /** What whoever acts on the plan should know about its budget. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    String per = term.pace().per().key();
    if (!term.pace().names(term.day())) {
      warnings.add(
          "pace.total gives no budget for the %s from %s, so it has the nearest %s's, %s; add its own"
              .formatted(per, term.day(), per, Text.number(term.total())));
    }
    if (unknown > 0) {
      warnings.add(
          "nothing is known of %d of this %s's earlier rounds, which count as having spent nothing; report them, or lower pace.total"
              .formatted(unknown, per));
    }
    return warnings;
  }
}

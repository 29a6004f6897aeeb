package dev.pobga.core.internal.gain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the plans of one learner, or of several, have earned against rivals. NaN stands for a figure
 * that does not apply or is not known yet.
 *
 * @param method {@link #OBSERVED}, {@link #HOLDOUT} or {@link #MODEL}
 * @param learners how many learners it is the sum of
 * @param rounds how many rounds have been scored
 * @param shadowRounds how many of them were scored on a proposal, in shadow mode
 * @param holdoutRounds how many of them played the start
 * @param earned what the plans earned in them, less what the objective charges
 * @param lowerBound whether only sales were seen, so that each gain is the least that it can be
 * @param against the figures for {@link #START}, {@link #EVEN} and {@link #RESOLVER}, or for some
 * @param spread with a holdout, what the interval is made from
 * @param summary the result in plain words
 * @param note why a rival is left out, or what else a reader should know
 */
public record Gain(
    String method,
    int learners,
    long rounds,
    long shadowRounds,
    long holdoutRounds,
    double earned,
    boolean lowerBound,
    Map<String, Against> against,
    @Nullable Spread spread,
    String summary,
    @Nullable String note) {
  /** Every plan was scored on the same observations. */
  public static final String OBSERVED = "observed";

  /** Rounds that were drawn at random played the start. */
  public static final String HOLDOUT = "holdout";

  /** The rivals' earnings were read off fitted curves. */
  public static final String MODEL = "model";

  public static final String START = "start";
  public static final String EVEN = "even";
  public static final String RESOLVER = "resolver";

  /** The rivals, in the order in which they are shown. */
  public static final List<String> RIVALS = List.of(START, EVEN, RESOLVER);

  /**
   * The figures for one rival.
   *
   * @param earned what it would have earned
   * @param gain how much more the plans earned
   * @param share the gain over its earnings, if those are above 0
   * @param low with a holdout, the lower end of the gain's 95% interval
   * @param high the upper end
   * @param atMost where only sales were seen, the most that the gain can be
   */
  public record Against(
      double earned, double gain, double share, double low, double high, double atMost) {
    /** {@code own} is what the plans earned, and {@code radius} is half the interval's width. */
    static Against of(double own, double gain, double radius, double atMost) {
      double earned = own - gain;
      return new Against(
          earned,
          gain,
          earned > 0 ? gain / earned : Double.NaN,
          gain - radius,
          gain + radius,
          atMost);
    }
  }

  /** This gain with its summary, in which a round is called by the given word. */
  Gain described(String round) {
    return new Gain(
        method,
        learners,
        rounds,
        shadowRounds,
        holdoutRounds,
        earned,
        lowerBound,
        against,
        spread,
        GainText.of(this, round),
        note);
  }

  /** The sums of some learners' gains, one for each method among them. */
  public static List<Gain> sums(List<Gain> gains) {
    return Stream.of(OBSERVED, HOLDOUT, MODEL)
        .map(method -> gains.stream().filter(gain -> gain.method.equals(method)).toList())
        .filter(same -> !same.isEmpty())
        .map(Gain::sum)
        .toList();
  }

  /** A rival is in the sum only if every learner has it, so that all figures cover the same. */
  private static Gain sum(List<Gain> gains) {
    if (gains.size() == 1) {
      return gains.get(0);
    }
    int learners = gains.stream().mapToInt(Gain::learners).sum();
    long heldOut = gains.stream().mapToLong(Gain::holdoutRounds).sum();
    double earned = gains.stream().mapToDouble(Gain::earned).sum();
    boolean lowerBound = gains.stream().anyMatch(Gain::lowerBound);
    Spread spread =
        gains.stream().map(Gain::spread).filter(Objects::nonNull).reduce(Spread::plus).orElse(null);
    double radius = spread == null ? Double.NaN : spread.radius(learners);
    Map<String, Against> against = new LinkedHashMap<>();
    String note = null;
    for (String rival : RIVALS) {
      List<Against> each =
          gains.stream().map(gain -> gain.against.get(rival)).filter(Objects::nonNull).toList();
      if (each.size() == gains.size()) {
        double atMost = total(each, one -> Double.isNaN(one.atMost) ? one.gain : one.atMost);
        against.put(
            rival,
            Against.of(
                earned, total(each, Against::gain), radius, lowerBound ? atMost : Double.NaN));
      } else if (!each.isEmpty()) {
        note = "The re-solver is left out, because only some of these learners have one.";
      }
    }
    return new Gain(
            gains.get(0).method,
            learners,
            gains.stream().mapToLong(Gain::rounds).sum(),
            gains.stream().mapToLong(Gain::shadowRounds).sum(),
            heldOut,
            earned,
            lowerBound,
            against,
            spread,
            "",
            note)
        .described("round");
  }

  private static double total(List<Against> each, ToDoubleFunction<Against> figure) {
    return each.stream().mapToDouble(figure).sum();
  }
}

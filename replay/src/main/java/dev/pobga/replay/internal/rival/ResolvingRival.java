package dev.pobga.replay.internal.rival;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.advice.BestPlan;
import dev.pobga.core.internal.forecast.Seasons;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.ForecastSettings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.RoundBaselines;
import dev.pobga.spec.internal.RivalChoice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rivals {@code rolling} and {@code seasonal} on a schedule. They play the best plan for the
 * last few rounds, under the limits and the objective of the round to come. With seasons they take
 * the last rounds of the same phase, in the longest season that has had two.
 */
final class ResolvingRival implements ScheduledRival {
  static final String NO_SEASONS =
      "it needs seasons. Set algorithm.every and 'forecast: {}', or give forecast.seasons.";

  /** An item that sold out is taken to have been wanted this many times as much as it sold. */
  private static final double SOLD_OUT_FACTOR = 1.25;

  /** It is also raised by this share of an even split, so that an item with nothing can return. */
  private static final double SOLD_OUT_SHARE = 0.01;

  private final Spec spec;
  private final boolean logHoldsSales;
  private final int window;
  private final Seasons seasons;
  private final Deque<double[]> recent = new ArrayDeque<>();

  /** For each season, the last rounds of each phase. */
  private final List<Map<Integer, Deque<double[]>>> byPhase = new ArrayList<>();

  private ResolvingRival(Playback playback, int window, Seasons seasons) {
    spec = playback.spec();
    logHoldsSales = playback.file().logIsCensored();
    this.window = window;
    this.seasons = seasons;
    seasons.lengths().forEach(length -> byPhase.add(new HashMap<>()));
  }

  static ResolvingRival rolling(Playback playback, int window) {
    return new ResolvingRival(playback, window, new Seasons(null, List.of()));
  }

  /** It follows the forecast's seasons, or else the calendar's. */
  static ResolvingRival seasonal(Playback playback) {
    ForecastSettings forecast = playback.spec().forecast();
    List<Integer> given = forecast == null ? null : forecast.seasons();
    Seasons seasons =
        new Seasons(
            playback.spec().algorithm().every(), given == null || given.isEmpty() ? null : given);
    if (seasons.lengths().isEmpty()) {
      throw new InvalidInputException(NO_SEASONS);
    }
    return new ResolvingRival(playback, RivalChoice.of(playback.file()).seasonalWindow(), seasons);
  }

  @Override
  public double[] point(long round, Spec limited) {
    Deque<double[]> rounds = recent;
    int[] phases = seasons.phases(round);
    for (int s = 0; s < phases.length; s++) {
      Deque<double[]> same = byPhase.get(s).get(phases[s]);
      if (same != null && same.size() >= Math.min(2, window)) {
        rounds = same;
      }
    }
    return rounds.isEmpty()
        ? RoundBaselines.start(limited, spec)
        : BestPlan.forScenarios(limited, filled(rounds));
  }

  /** The rounds, with an item's mean over the others where it was closed. */
  private static List<double[]> filled(Deque<double[]> rounds) {
    if (rounds.stream().noneMatch(round -> Double.isNaN(Vectors.sum(round)))) {
      return List.copyOf(rounds);
    }
    double[] sums = new double[rounds.element().length];
    int[] open = new int[sums.length];
    for (double[] round : rounds) {
      for (int i = 0; i < sums.length; i++) {
        if (!Double.isNaN(round[i])) {
          sums[i] += round[i];
          open[i]++;
        }
      }
    }
    List<double[]> filled = new ArrayList<>();
    for (double[] round : rounds) {
      double[] copy = new double[sums.length];
      Arrays.setAll(copy, i -> Double.isNaN(round[i]) ? sums[i] / Math.max(1, open[i]) : round[i]);
      filled.add(copy);
    }
    return filled;
  }

  @Override
  public void observe(ScheduledRound round, double[] plan) {
    double[] seen = new double[plan.length];
    Arrays.setAll(seen, i -> seen(round, plan, i));
    if (Arrays.stream(seen).allMatch(Double::isNaN)) {
      return;
    }
    keep(recent, seen);
    int[] phases = seasons.phases(round.number());
    for (int s = 0; s < phases.length; s++) {
      keep(byPhase.get(s).computeIfAbsent(phases[s], phase -> new ArrayDeque<>()), seen);
    }
  }

  /** What it takes an item's demand to have been; NaN if the item was closed and showed none. */
  private double seen(ScheduledRound round, double[] plan, int item) {
    double value = round.round().values()[item];
    if (round.limits().closes(item) && (value == 0 || spec.censored())) {
      return Double.NaN;
    }
    double[] spent = round.round().spent();
    double stock = spent != null && logHoldsSales ? Math.min(plan[item], spent[item]) : plan[item];
    if (!spec.censored() || value < stock) {
      return value;
    }
    PlanSet set = round.spec().set();
    return SOLD_OUT_FACTOR * Math.min(plan[item], value)
        + SOLD_OUT_SHARE * set.total() / plan.length / set.cost()[item];
  }

  private void keep(Deque<double[]> rounds, double[] seen) {
    rounds.add(seen);
    if (rounds.size() > window) {
      rounds.remove();
    }
  }

  @Override
  public @Nullable String note() {
    return spec.censored()
        ? "It sees only its own sales, and takes a sell-out for demand of %s times as much."
            .formatted(Text.number(SOLD_OUT_FACTOR))
        : null;
  }
}

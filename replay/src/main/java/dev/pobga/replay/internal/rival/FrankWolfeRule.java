package dev.pobga.replay.internal.rival;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What tells the five Frank-Wolfe rivals apart.
 *
 * @param steps K, the Frank-Wolfe steps in a plan
 * @param oneShot whether a plan stands for K rounds, each of which gives one step its gradient
 * @param rho the weight of step k's gradient in the running mean, for k from 1
 * @param gamma the weight of an agent's own running mean against its neighbours' estimates
 * @param note how K was capped, if it was
 */
record FrankWolfeRule(
    int steps, boolean oneShot, IntToDoubleFunction rho, double gamma, @Nullable String note) {
  /** No cap goes below this, or the plan would be little more than a vertex. */
  private static final int FEWEST_STEPS = 8;

  /** The most numbers in one table of agents by steps by items. */
  private static final long MAX_NUMBERS = 5_000_000;

  static FrankWolfeRule meta(RivalSettings settings) {
    return everyRound(settings, 0.5, k -> 1);
  }

  static FrankWolfeRule stochasticMeta(RivalSettings settings) {
    return everyRound(settings, 1.5, FrankWolfeRule::falling);
  }

  static FrankWolfeRule decentralisedMeta(RivalSettings settings) {
    FrankWolfeRule rule = stochasticMeta(settings);
    return rule.withGamma(1 / Math.sqrt(rule.steps));
  }

  static FrankWolfeRule mono(RivalSettings settings) {
    long wanted = power(settings.horizon(), 0.6);
    int steps = capped(settings, wanted, Long.MAX_VALUE);
    return new FrankWolfeRule(
        steps,
        true,
        k -> k <= steps / 2 + 1 ? falling(k) : 1.5 / StrictMath.pow(steps - k + 2, 2.0 / 3),
        1,
        note(wanted, steps));
  }

  static FrankWolfeRule decentralisedMono(RivalSettings settings) {
    return mono(settings).withGamma(StrictMath.pow((double) Math.max(1, settings.horizon()), -0.2));
  }

  private static FrankWolfeRule everyRound(
      RivalSettings settings, double exponent, IntToDoubleFunction rho) {
    long wanted = power(settings.horizon() / settings.spec().algorithm().block(), exponent);
    long rounds = Math.max(1, settings.horizon()) * settings.spec().keys().size();
    int steps = capped(settings, wanted, settings.maxSteps() / rounds);
    return new FrankWolfeRule(steps, false, rho, 1, note(wanted, steps));
  }

  private FrankWolfeRule withGamma(double own) {
    return new FrankWolfeRule(steps, oneShot, rho, own, note);
  }

  private static double falling(int k) {
    return 2 / StrictMath.pow(k + 3, 2.0 / 3);
  }

  private static long power(long base, double exponent) {
    return Math.max(1, Math.round(StrictMath.pow((double) base, exponent)));
  }

  private static int capped(RivalSettings settings, long wanted, long affordable) {
    long fitting = MAX_NUMBERS / settings.spec().keys().size() / settings.spec().items().size();
    return (int) Math.min(wanted, Math.max(FEWEST_STEPS, Math.min(affordable, fitting)));
  }

  private static @Nullable String note(long wanted, int steps) {
    return steps == wanted
        ? null
        : String.format(Locale.ROOT, "K is capped at %,d; its rule asks for %,d.", steps, wanted);
  }
}

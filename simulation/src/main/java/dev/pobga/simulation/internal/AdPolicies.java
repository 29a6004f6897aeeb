package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Ways to run an {@link AdAccount}: the learner, and those that it is measured against. Each plays
 * all the live days.
 */
public final class AdPolicies {
  /** The budgets that the oracle and the script choose among: none, and then steps of 3%. */
  private static final double[] BUDGETS =
      IntStream.range(0, 220)
          .mapToDouble(k -> k == 0 ? 0 : AdAccount.LEAST_BUDGET * Math.pow(1.03, k - 1))
          .toArray();

  /** A number for each campaign and budget. */
  private interface ByBudget {
    double of(int campaign, double budget);
  }

  private AdPolicies() {}

  /** Knows every curve, ceiling and weekday, but not the day's luck. */
  public static AdAccount oracle(AdAccount account) {
    for (int day = account.firstLive; day < account.days; day++) {
      account.play(
          day,
          best(
              account,
              day,
              allowance(
                  account,
                  day,
                  later ->
                      IntStream.range(0, account.names.size())
                          .mapToDouble(i -> account.market(i, later))
                          .sum())));
    }
    return account;
  }

  static double[] best(AdAccount account, int day, double allowance) {
    ByBudget spend = (i, budget) -> account.usualSpend(i, day, budget);
    return solve(
        account,
        spend,
        (i, budget) -> account.mean(i, day, spend.of(i, budget), account.market(i, day)),
        allowance);
  }

  static double spendOf(AdAccount account, int day, double[] plan) {
    return IntStream.range(0, plan.length)
        .mapToDouble(i -> account.usualSpend(i, day, plan[i]))
        .sum();
  }

  /**
   * Keeps the split of the 30 days before the first live one, and spends the month's budget evenly.
   */
  public static AdAccount lastMonth(AdAccount account) {
    double[] split = new double[account.names.size()];
    double spent = 0;
    for (int day = account.firstLive - 30; day < account.firstLive; day++) {
      Vectors.addScaled(split, 1, account.budgets[day]);
      spent += Vectors.sum(account.spent[day]);
    }
    for (int day = account.firstLive; day < account.days; day++) {
      double scale = allowance(account, day, later -> 1) / spent;
      account.play(
          day,
          Arrays.stream(split)
              .map(budget -> Math.max(AdAccount.LEAST_BUDGET, scale * budget))
              .toArray());
    }
    return account;
  }

  /**
   * The obvious script: a logarithmic curve for each campaign, fitted each week to the days that
   * are final.
   */
  public static AdAccount script(AdAccount account) {
    double[][] fits = new double[account.names.size()][];
    for (int day = account.firstLive; day < account.days; day++) {
      int today = day;
      if ((day - account.firstLive) % 7 == 0) {
        Arrays.setAll(fits, i -> logCurve(account, i, today));
      }
      ByBudget spend = (i, budget) -> fits[i][2] * budget;
      account.play(
          day,
          solve(
              account,
              spend,
              (i, budget) -> fits[i][0] * Math.log1p(spend.of(i, budget) / fits[i][1]),
              allowance(account, day, later -> 1)));
    }
    return account;
  }

  /** A campaign's height, knee and share of its budget that is spent. */
  private static double[] logCurve(AdAccount account, int campaign, int today) {
    double spent = IntStream.range(0, today).mapToDouble(day -> account.spent[day][campaign]).sum();
    double rate =
        spent / IntStream.range(0, today).mapToDouble(day -> account.budgets[day][campaign]).sum();
    double[] best = {};
    double mostExplained = -1;
    for (double multiple : new double[] {0.15, 0.3, 0.5, 1, 2}) {
      double knee = multiple * spent / today;
      double products = 0;
      double squares = 0;
      for (int day = 0; day <= today - AdAccount.MATURES; day++) {
        double weight = Math.pow(0.5, (today - day) / 60.0);
        double z = Math.log1p(account.spent[day][campaign] / knee);
        products += weight * z * account.revenue(day, campaign, today);
        squares += weight * z * z;
      }
      if (products * products / squares > mostExplained) {
        mostExplained = products * products / squares;
        best = new double[] {products / squares, knee, rate};
      }
    }
    return best;
  }

  /** A day's part of what is left of its month, by traffic. */
  private static double allowance(AdAccount account, int day, IntToDoubleFunction traffic) {
    LocalDate date = AdAccount.date(day);
    double rest =
        IntStream.rangeClosed(day, day + date.lengthOfMonth() - date.getDayOfMonth())
            .mapToDouble(traffic)
            .sum();
    return Math.max(0, account.monthBudget(day) - account.spentInMonthBefore(day))
        * traffic.applyAsDouble(day)
        / rest;
  }

  /** Raises the price of spend from the target return until the plan keeps the allowance. */
  private static double[] solve(
      AdAccount account, ByBudget spend, ByBudget revenue, double allowance) {
    int count = account.names.size();
    double[][] spends = new double[count][];
    double[][] revenues = new double[count][];
    Arrays.setAll(spends, i -> Arrays.stream(BUDGETS).map(budget -> spend.of(i, budget)).toArray());
    Arrays.setAll(
        revenues, i -> Arrays.stream(BUDGETS).map(budget -> revenue.of(i, budget)).toArray());
    double[] kept = new double[count];
    double low = AdAccount.MIN_RETURN;
    double high = 40;
    for (int halving = 0; halving < 20; halving++) {
      double price = (low + high) / 2;
      double[] plan = new double[count];
      double sum = 0;
      for (int i = 0; i < count; i++) {
        int best = 0;
        for (int k = 1; k < BUDGETS.length; k++) {
          best =
              revenues[i][k] - price * spends[i][k] > revenues[i][best] - price * spends[i][best]
                  ? k
                  : best;
        }
        plan[i] = BUDGETS[best];
        sum += spends[i][best];
      }
      if (sum > allowance) {
        low = price;
      } else {
        high = price;
        kept = plan;
      }
    }
    return kept;
  }

  /** The learner, which is sent each morning's restated figures, and told of the sales ahead. */
  public static AdAccount learner(AdAccount account, Spec spec) {
    int first =
        account.past == AdAccount.Past.UNKNOWN
            ? account.firstLive
            : Math.max(0, account.firstLive - spec.algorithm().lateBlocks());
    Learner learner =
        Learner.create(spec, spec.learner(), new Pages.InMemory(), decided -> {}, startOf(first));
    learner.beginHistory();
    for (int day = first; day < account.days + 31; day++) {
      Map<String, Amounts> sale =
          Map.of("sale", Amounts.inOrder(new double[] {AdAccount.isSale(day) ? 1 : 0}));
      learner.accept(
          new Input.NewOutlook(
              new Outlook(AdAccount.date(day).toString(), null, null, null, null, null, sale)),
          startOf(first));
    }
    for (int morning = account.firstLive; morning < account.days; morning++) {
      long now = startOf(morning) + requireNonNull(spec.algorithm().every()).graceMs();
      for (int day =
              morning == account.firstLive ? first : Math.max(first, morning - AdAccount.MATURES);
          day < morning;
          day++) {
        learner.accept(report(account, day, morning), now);
      }
      learner.accept(Input.TICK, now);
      learner.endHistory(now);
      account.play(morning, learner.plan());
    }
    return account;
  }

  /** A day's figures as they stand on a later morning. */
  public static Event report(AdAccount account, int day, int morning) {
    return Event.of(
            IntStream.range(0, account.names.size())
                .mapToDouble(i -> account.revenue(day, i, morning))
                .toArray())
        .withSpent(Amounts.inOrder(account.spent[day].clone()))
        .withPlanned(Amounts.inOrder(account.budgets[day].clone()))
        .withTime(startOf(day))
        .withReported(startOf(morning));
  }

  public static long startOf(int day) {
    return AdAccount.date(day).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
  }
}

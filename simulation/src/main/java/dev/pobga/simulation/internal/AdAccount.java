package dev.pobga.simulation.internal;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A daily ad account. None of its curves is among the learner's candidates. Each campaign has its
 * own order size, weekend and delay, and revenue arrives over 14 days. Platforms miss their
 * budgets, one campaign cannot spend much, returns drift, and one campaign's falls by 40%
 * overnight. A sale is announced ahead; the weekdays are not.
 */
public final class AdAccount {
  public static final int MATURES = 14;
  public static final double MIN_RETURN = 2;
  public static final double LEAST_BUDGET = 40;

  /** The day that the account opens. Days are counted from it. */
  public static final LocalDate FIRST_DAY = LocalDate.of(2025, 1, 1);

  private static final String[] PLATFORMS = {"search", "social", "video", "shopping"};

  /** What the days before the learner's first were like. */
  public enum Past {
    /** Budgets were changed every few weeks. */
    VARIED,
    /** Every campaign spent the same each day. */
    STEADY,
    /** As varied, but the learner is told nothing of it. */
    UNKNOWN
  }

  /**
   * A campaign. {@code size} is the spend at which its curve bends, and {@code firstReturn} its
   * slope at 0.
   */
  private record Campaign(
      int shape,
      double size,
      double firstReturn,
      double order,
      double delay,
      double weekend,
      double sale,
      double rate,
      double ceiling) {}

  public final List<String> names = new ArrayList<>();
  public final Past past;

  /** The first day that is planned. */
  public final int firstLive;

  public final int days;

  /** A month's budget is this for each of its days. */
  public final double daily;

  // These go by day and campaign.
  public final double[][] budgets;
  public final double[][] spent;
  private final double[][] levels;
  private final double[][] means;
  private final double[][][] revenueByAge;

  private final List<Campaign> campaigns = new ArrayList<>();
  private final long seed;

  /**
   * Opens the account, and plays its past.
   *
   * @param tightness the daily budget, over what would be spent at the target return
   */
  public AdAccount(long seed, int count, double tightness, Past past, int firstLive, int days) {
    this.seed = seed;
    this.past = past;
    this.firstLive = firstLive;
    this.days = days;
    Random random = new Random(SeededRandom.hash("account " + seed));
    for (int i = 0; i < count; i++) {
      int platform = i % PLATFORMS.length;
      names.add(PLATFORMS[platform] + "-" + (1 + i / PLATFORMS.length));
      double size = 600 * lognormal(random, 0.8);
      campaigns.add(
          new Campaign(
              random.nextInt(4),
              size,
              5.5 * lognormal(random, 0.4),
              70 * lognormal(random, 0.6),
              (0.8 + 1.2 * platform) * lognormal(random, 0.2),
              (platform == 0 ? 0.7 : 1.15) * lognormal(random, 0.12),
              1.5 * lognormal(random, 0.15),
              new double[] {0.95, 1.1, 0.78, 1}[platform],
              i == 1 ? 0.3 * size : Double.POSITIVE_INFINITY));
    }
    levels = new double[days][count];
    for (int i = 0; i < count; i++) {
      double drift = 0;
      for (int day = 0; day < days; day++) {
        drift = 0.995 * drift + 0.012 * random.nextGaussian();
        levels[day][i] = Math.exp(drift) * (i == 2 && day >= firstLive + 45 ? 0.6 : 1);
      }
    }
    budgets = new double[days][count];
    spent = new double[days][count];
    means = new double[days][count];
    revenueByAge = new double[days][count][MATURES + 1];
    double wanted = 0;
    for (int day = firstLive; day < firstLive + 7; day++) {
      wanted +=
          AdPolicies.spendOf(this, day, AdPolicies.best(this, day, Double.POSITIVE_INFINITY)) / 7;
    }
    daily = Math.rint(tightness * wanted / 100) * 100;
    playPast(random);
  }

  /** The advertiser's habit follows each campaign's size and return, but only roughly. */
  private void playPast(Random random) {
    double[] habit =
        campaigns.stream()
            .mapToDouble(
                c ->
                    Math.min(c.size, 4 * c.ceiling)
                        * Math.sqrt(c.firstReturn)
                        * lognormal(random, 0.45))
            .toArray();
    double[] plan = new double[habit.length];
    for (int day = 0; day < firstLive; day++) {
      if (day == 0 || (past != Past.STEADY && day % 21 == 0)) {
        Arrays.setAll(plan, i -> habit[i] * lognormal(random, 0.2));
        double scale = daily / Vectors.sum(plan);
        Arrays.setAll(plan, i -> Math.rint(Math.max(LEAST_BUDGET, scale * plan[i])));
      }
      play(day, plan);
    }
  }

  private static double lognormal(Random random, double deviation) {
    return Math.exp(deviation * random.nextGaussian());
  }

  public static LocalDate date(int day) {
    return FIRST_DAY.plusDays(day);
  }

  /** There is a sale on three days in every 38. */
  public static boolean isSale(int day) {
    return day % 38 >= 35;
  }

  public double monthBudget(int day) {
    return daily * date(day).lengthOfMonth();
  }

  /** How large a campaign's market usually is on such a day. */
  double market(int campaign, int day) {
    Campaign c = campaigns.get(campaign);
    return (date(day).getDayOfWeek().getValue() > 5 ? c.weekend : 1) * (isSale(day) ? c.sale : 1);
  }

  /** What a budget usually spends. */
  double usualSpend(int campaign, int day, double budget) {
    Campaign c = campaigns.get(campaign);
    return Math.min(c.rate * budget, c.ceiling * market(campaign, day));
  }

  /** The mean revenue of some spend in a market of this size. */
  double mean(int campaign, int day, double spend, double market) {
    Campaign c = campaigns.get(campaign);
    double u = spend / (c.size * market);
    double curve =
        switch (c.shape) {
          case 0 -> Math.tanh(u);
          case 1 -> Math.atan(1.5 * u) / 1.5;
          case 2 -> (Math.sqrt(1 + 8 * u) - 1) / 4;
          default -> 0.6 * Math.min(u, 0.7) + 0.4 * u / Math.sqrt(1 + u);
        };
    return levels[day][campaign] * c.firstReturn * c.size * market * curve;
  }

  /** Runs a day on these budgets. Its luck is the same whatever they are. */
  public void play(int day, double[] plan) {
    double traffic = lognormal(new Random(SeededRandom.hash(seed + " traffic " + day)), 0.06);
    for (int i = 0; i < plan.length; i++) {
      Random random = new Random(SeededRandom.hash(seed + " " + day + " " + i));
      Campaign c = campaigns.get(i);
      boolean steady = past == Past.STEADY && day < firstLive;
      budgets[day][i] = plan[i];
      spent[day][i] =
          cents(
              steady
                  ? Math.min(c.rate * plan[i], c.ceiling)
                  : usualSpend(i, day, plan[i]) * lognormal(random, 0.07));
      means[day][i] = mean(i, day, spent[day][i], market(i, day) * traffic);
      double[] byAge = revenueByAge[day][i];
      Arrays.fill(byAge, 0);
      // Orders come as a Poisson process, each with a value and a delay of its own.
      for (double at = -Math.log(random.nextDouble());
          at < means[day][i] / c.order;
          at -= Math.log(random.nextDouble())) {
        int age = (int) Math.min(MATURES, 1 - c.delay * Math.log(random.nextDouble()));
        byAge[age] += c.order * Math.exp(0.5 * random.nextGaussian() - 0.125);
      }
      for (int age = 1; age <= MATURES; age++) {
        byAge[age] = cents(byAge[age] + byAge[age - 1]);
      }
    }
  }

  private static double cents(double money) {
    return Math.rint(100 * money) / 100;
  }

  /** A day's revenue as it is reported on a later morning. */
  public double revenue(int day, int campaign, int morning) {
    return revenueByAge[day][campaign][Math.min(MATURES, morning - day)];
  }

  /** The mean revenue of these days, less {@link #MIN_RETURN} times their spend. */
  public double surplus(int from, int until) {
    return IntStream.range(from, until)
        .mapToDouble(day -> Vectors.sum(means[day]) - MIN_RETURN * Vectors.sum(spent[day]))
        .sum();
  }

  /** What has been spent in a day's month, before that day. */
  public double spentInMonthBefore(int day) {
    return IntStream.range(day - date(day).getDayOfMonth() + 1, day)
        .mapToDouble(past -> Vectors.sum(spent[past]))
        .sum();
  }

  /** What each whole month that was planned has spent, over its budget. */
  public double[] monthsSpent() {
    return IntStream.range(firstLive, days)
        .filter(
            day ->
                date(day + 1).getDayOfMonth() == 1
                    && day - date(day).getDayOfMonth() + 1 >= firstLive)
        .mapToDouble(day -> (spentInMonthBefore(day) + Vectors.sum(spent[day])) / monthBudget(day))
        .toArray();
  }

  /** The spec that runs it. */
  public String spec() {
    String months =
        IntStream.range(0, days + 31)
            .filter(day -> date(day).getDayOfMonth() == 1)
            .mapToObj(day -> YearMonth.from(date(day)) + ": " + Text.number(monthBudget(day)))
            .collect(Collectors.joining(", "));
    return """
    learner: ads
    items: %s
    feedback: rewards
    set: {total: %s, min_if_used: %s}
    pace: {total: {%s}, per: month}
    objective: {min_return: %s}
    reports: {mode: replace, matures: %dd, blank: zero}
    algorithm: {every: day}
    forecast: {}
    log: {time: day, item: campaign, planned: budget, spent: cost, value: revenue, features: [sale]}
    """
        .formatted(
            names,
            Text.number(3 * daily),
            Text.number(LEAST_BUDGET),
            months,
            Text.number(MIN_RETURN),
            MATURES);
  }

  /** A morning's export of the days from {@code first} on. A revenue of 0 is left blank. */
  public String export(int first, int morning) {
    StringBuilder text = new StringBuilder("day,campaign,budget,cost,revenue,sale\n");
    for (int day = first; day < morning; day++) {
      for (int i = 0; i < names.size(); i++) {
        double revenue = revenue(day, i, morning);
        text.append(date(day))
            .append(',')
            .append(names.get(i))
            .append(',')
            .append(cents(budgets[day][i]))
            .append(',')
            .append(spent[day][i])
            .append(',')
            .append(revenue == 0 ? "" : Double.toString(revenue))
            .append(',')
            .append(isSale(day) ? 1 : 0)
            .append('\n');
      }
    }
    return text.toString();
  }
}

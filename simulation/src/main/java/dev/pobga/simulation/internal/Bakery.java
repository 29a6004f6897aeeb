package dev.pobga.simulation.internal;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.set.RoundLimits;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * The world of the demo and of examples/stock.csv: a bakery that splits each day's loaves over six
 * shops. A shop's demand follows the weekday, drifts slowly, rises in a promotion and is noisy. The
 * delivery differs by day, and one shop is closed on Sundays.
 */
public final class Bakery {
  public static final List<String> SHOPS =
      List.of("harbour", "station", "old-town", "campus", "airport", "mall");

  /** The position of the shop that is closed on Sundays. */
  private static final int CAMPUS = 3;

  /** The first day's delivery. */
  static final int USUAL_DELIVERY = 160;

  /** Each shop's mean demand from Monday to Sunday. */
  private static final double[][] WEEK = {
    {18, 17, 18, 20, 26, 38, 36},
    {52, 54, 53, 52, 50, 30, 22},
    {21, 21, 23, 23, 28, 38, 30},
    {31, 33, 33, 30, 23, 10, 0},
    {12, 10, 10, 11, 14, 11, 14},
    {19, 19, 20, 23, 29, 42, 26}
  };

  /** The mean delivery from Monday to Sunday, which is a little above the mean demand. */
  private static final int[] DELIVERY = {USUAL_DELIVERY, 160, 160, 170, 180, 180, 140};

  private static final int PROMOTION_DAYS = 3;
  private static final double PROMOTION_FACTOR = 1.6;

  /** The standard deviation of the logarithm of demand, beyond that of a count. */
  private static final double NOISE = 0.1;

  // The logarithm of a shop's popularity takes a random step each day, and is pulled back to 0.
  private static final double DRIFT = 0.015;
  private static final double PERSISTENCE = 0.99;

  /**
   * One day. All but its demand is known ahead.
   *
   * @param number from 1, which is a Monday
   * @param promoted the position of the shop that has a promotion, or -1
   */
  public record Day(int number, int delivery, int promoted, double[] demand) {
    public DayOfWeek weekday() {
      return DayOfWeek.MONDAY.plus(number - 1L);
    }

    public boolean isClosed(int shop) {
      return shop == CAMPUS && weekday() == DayOfWeek.SUNDAY;
    }

    RoundLimits limits() {
      double[] max = Vectors.filled(SHOPS.size(), Double.NaN);
      max[CAMPUS] = isClosed(CAMPUS) ? 0 : Double.NaN;
      return new RoundLimits(delivery, Vectors.filled(SHOPS.size(), Double.NaN), max);
    }

    /** A cap of 0 for each shop that is closed. */
    public Map<String, Integer> caps() {
      return isClosed(CAMPUS) ? Map.of(SHOPS.get(CAMPUS), 0) : Map.of();
    }

    /** 1 for the shop that has a promotion, and 0 for the others. */
    public Map<String, Integer> promotion() {
      Map<String, Integer> promotion = new LinkedHashMap<>();
      SHOPS.forEach(shop -> promotion.put(shop, promotion.size() == promoted ? 1 : 0));
      return promotion;
    }

    /** What is known ahead, for a learner whose rounds are counted. */
    public Outlook outlook() {
      return new Outlook(
          null,
          null,
          (long) number,
          (double) delivery,
          null,
          Amounts.byName(caps()),
          Map.of("promotion", Amounts.byName(promotion())));
    }
  }

  private final Random random;
  private final double[] popularity = new double[SHOPS.size()];
  private final List<Day> days = new ArrayList<>();

  public Bakery(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** The day of this number, from 1. It is the same whenever it is asked for. */
  public Day day(int number) {
    while (days.size() < number) {
      addWeek();
    }
    return days.get(number - 1);
  }

  /** One shop has a promotion each week, which starts between Tuesday and Thursday. */
  private void addWeek() {
    int shop = random.nextInt(SHOPS.size());
    int start = 1 + random.nextInt(3);
    for (int weekday = 0; weekday < 7; weekday++) {
      int promoted = weekday >= start && weekday < start + PROMOTION_DAYS ? shop : -1;
      double[] demand = new double[SHOPS.size()];
      for (int i = 0; i < demand.length; i++) {
        popularity[i] = PERSISTENCE * popularity[i] + DRIFT * random.nextGaussian();
        double mean =
            WEEK[i][weekday]
                * StrictMath.exp(popularity[i])
                * (i == promoted ? PROMOTION_FACTOR : 1)
                * Sites.noise(random, NOISE);
        demand[i] = poisson(mean);
      }
      int change = days.isEmpty() ? 0 : 10 * (random.nextInt(3) - 1);
      days.add(new Day(days.size() + 1, DELIVERY[weekday] + change, promoted, demand));
    }
  }

  /** Counts the arrivals of a process of rate 1 within the mean. */
  private int poisson(double mean) {
    int count = -1;
    for (double time = 0; time <= mean; count++) {
      time -= StrictMath.log(1 - random.nextDouble());
    }
    return count;
  }
}

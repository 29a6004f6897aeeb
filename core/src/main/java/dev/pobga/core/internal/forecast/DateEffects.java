package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Transfer;

/**
 * Learns holidays from their dates. It remembers how the forecast missed on each day of the year,
 * and a regression learns how far such misses repeat. On a log with no holidays that is not at all.
 */
final class DateEffects {
  private static final long FIRST_PAGE = SeededRandom.hash("dates");

  /** The weight that earlier years keep when a date comes round again. */
  private static final double KEEP = 0.8;

  /** One date's past misses, as shares of the forecast. */
  private static final class PastMisses {
    double years;
    double together;

    /** Each item's miss, less that of all items together. */
    final double[] own;

    PastMisses(int items) {
      own = new double[items];
    }

    void transfer(Transfer io) {
      years = io.number(years);
      together = io.number(together);
      io.byItem(own);
    }
  }

  private final int items;
  private final ItemPages pages;
  private final SharedRegression regression;

  DateEffects(int items, ItemPages pages) {
    this.items = items;
    this.pages = pages;
    regression = new SharedRegression(items, 4, 0, new SharedRegression.Memory(0.999, 1));
  }

  static boolean isPage(long number) {
    return number >= FIRST_PAGE && number - FIRST_PAGE < 1300 && number - FIRST_PAGE >= 0;
  }

  /** Fills in the forecast's date inputs, and adjusts its mean. */
  void predict(long day, Forecast out) {
    int[] dates = Seasons.dates(day);
    out.dateInputs = new double[2 * dates.length][items];
    for (int k = 0; k < dates.length; k++) {
      PastMisses past = read(dates[k]);
      double trust = past.years / (past.years + 1);
      for (int i = 0; i < items; i++) {
        out.dateInputs[2 * k][i] = out.beforeDates(i) * trust * past.together;
        out.dateInputs[2 * k + 1][i] = out.beforeDates(i) * trust * past.own[i];
      }
    }
    double[] more = regression.predict(out.dateInputs);
    for (int i = 0; i < items; i++) {
      out.mean[i] = Math.max(0, out.mean[i] + more[i]);
    }
  }

  /** Learns from the observed values that are not NaN. */
  void learn(long day, Forecast forecast, double[] observed) {
    double[] miss = new double[items];
    double[] added = new double[items];
    double allMissed = 0;
    double allExpected = Forecast.TINY;
    for (int i = 0; i < items; i++) {
      miss[i] = observed[i] - forecast.beforeDates(i);
      added[i] = forecast.own(i) - forecast.beforeDates(i);
      if (!Double.isNaN(miss[i])) {
        allMissed += miss[i];
        allExpected += forecast.beforeDates(i) + forecast.small[i];
      }
    }
    regression.learn(forecast.dateInputs, added, miss, forecast.small);
    double together = Vectors.clamp(allMissed / allExpected, -1, 1);
    for (int date : Seasons.dates(day)) {
      PastMisses past = read(date);
      past.years = KEEP * past.years + 1;
      past.together += (together - past.together) / past.years;
      for (int i = 0; i < items; i++) {
        if (!Double.isNaN(miss[i])) {
          double own =
              Vectors.clamp(miss[i] / (forecast.beforeDates(i) + 4 * forecast.small[i]), -1, 1);
          past.own[i] += (own - together - past.own[i]) / past.years;
        }
      }
      pages.write(FIRST_PAGE + date, past::transfer);
    }
  }

  private PastMisses read(int date) {
    PastMisses past = new PastMisses(items);
    pages.read(FIRST_PAGE + date, past::transfer);
    return past;
  }

  void transfer(Transfer io) {
    regression.transfer(io);
  }
}

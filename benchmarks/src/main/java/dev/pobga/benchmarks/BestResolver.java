package dev.pobga.benchmarks;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.forecast.Seasons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The best of a family of scripts that re-solve on past rounds, picked in hindsight for each panel.
 * It shares no solver with the learner that it is compared with.
 */
final class BestResolver {
  private static final int[] WINDOWS = {3, 7, 14, 28, 112};
  private static final int[] SEASONAL_WINDOWS = {4, 8, 26};

  /** What a script that sees only sales multiplies a sell-out by. */
  private static final double[] UPLIFTS = {1.1, 1.5};

  private BestResolver() {}

  static double loss(PanelSetting setting) {
    Panel panel = setting.panel();
    Seasons seasons = new Seasons(panel.calendar(), null);
    double least = Double.POSITIVE_INFINITY;
    for (int s = -1; s < seasons.lengths().size(); s++) {
      int season = s;
      int[] phases =
          Arrays.stream(panel.times())
              .mapToInt(
                  time -> season < 0 ? 0 : seasons.phases(panel.calendar().index(time))[season])
              .toArray();
      for (int window : season < 0 ? WINDOWS : SEASONAL_WINDOWS) {
        for (double uplift : setting.censored() ? UPLIFTS : new double[] {1}) {
          least = Math.min(least, loss(setting, phases, window, uplift));
        }
      }
    }
    return least;
  }

  /** Solves on the last rounds of the same phase, or on the last rounds until there are two. */
  private static double loss(PanelSetting setting, int[] phases, int window, double uplift) {
    double[][] known = setting.panel().demand().clone();
    int items = setting.panel().items();
    double loss = 0;
    for (int t = 0; t < known.length; t++) {
      int unknownFrom = Math.max(0, t - setting.lead());
      List<double[]> past = new ArrayList<>();
      for (int s = unknownFrom - 1; s >= 0 && past.size() < window; s--) {
        if (phases[s] == phases[t]) {
          past.add(known[s]);
        }
      }
      if (past.size() < 2) {
        past = Arrays.asList(known).subList(Math.max(0, unknownFrom - window), unknownFrom);
      }
      double total = setting.totals()[t];
      double[] plan =
          past.isEmpty()
              ? Vectors.filled(items, total / items * (1 - setting.price()))
              : solve(past, total, setting.price());
      loss += setting.loss(t, plan);
      if (setting.censored()) {
        double[] demand = known[t];
        known[t] =
            IntStream.range(0, items)
                .mapToDouble(
                    i -> plan[i] < demand[i] ? plan[i] * uplift + 0.01 * total / items : demand[i])
                .toArray();
      }
    }
    return loss;
  }

  /** All items earn alike, so the best plan gives each the same rank among its own past demands. */
  private static double[] solve(List<double[]> past, double total, double price) {
    double[][] sorted = new double[past.get(0).length][past.size()];
    for (int i = 0; i < sorted.length; i++) {
      for (int k = 0; k < past.size(); k++) {
        sorted[i][k] = past.get(k)[i];
      }
      Arrays.sort(sorted[i]);
    }
    double[] plan = new double[sorted.length];
    double[] next = new double[sorted.length];
    for (int rank = 0; rank < Math.ceil(past.size() * (1 - price)); rank++) {
      for (int i = 0; i < next.length; i++) {
        next[i] = sorted[i][rank];
      }
      double placed = Vectors.sum(plan);
      if (Vectors.sum(next) > total) {
        Vectors.moveToward(plan, (total - placed) / (Vectors.sum(next) - placed), next);
        return plan;
      }
      Vectors.copy(next, plan);
    }
    if (price == 0) {
      Arrays.setAll(plan, i -> plan[i] + 1e-12);
      Vectors.scale(plan, total / Vectors.sum(plan));
    }
    return plan;
  }
}

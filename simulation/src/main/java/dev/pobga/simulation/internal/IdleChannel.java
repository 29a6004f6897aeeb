package dev.pobga.simulation.internal;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;

/**
 * Robyn's weekly log of marketing, with one more channel that earns nothing and spends more when
 * the market is busy.
 */
public final class IdleChannel {
  /** Its position among the items, and about what it spends in a week. */
  private static final int POSITION = 5;

  private static final double SPEND = 30_000;

  private static final String MARKET = "competitor_sales_B";

  private IdleChannel() {}

  /** What curves, by item and spend, say that one more unit returns around its usual spend. */
  public static double marginal(ToDoubleBiFunction<Integer, Double> curves) {
    return (curves.applyAsDouble(POSITION, 1.2 * SPEND)
            - curves.applyAsDouble(POSITION, 0.8 * SPEND))
        / (0.4 * SPEND);
  }

  /**
   * The log with its spec.
   *
   * @param forecast whether the spec has a forecast, and so seasons
   * @param feature whether it names the competitors' sales as a feature
   */
  public static Playback addedTo(Path file, long seed, boolean forecast, boolean feature) {
    try {
      List<String> lines = Files.readAllLines(file);
      int market = List.of(lines.get(0).replace("\"", "").split(",", -1)).indexOf(MARKET);
      double[] sales =
          lines.stream()
              .skip(1)
              .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[market]))
              .toArray();
      Random random = new Random(SeededRandom.hash("idle " + seed));
      StringBuilder text = new StringBuilder(lines.get(0)).append(",idle\n");
      for (int week = 0; week < sales.length; week++) {
        double spend =
            SPEND
                * sales[week]
                * sales.length
                / Vectors.sum(sales)
                * Math.exp(0.3 * random.nextGaussian());
        text.append(lines.get(week + 1)).append(',').append(Math.round(spend)).append('\n');
      }
      SpecFile spec =
          SpecFile.parse(
              "mix.yaml",
              """
              learner: mix
              feedback: totals
              set: {total: 240000}
              algorithm: {every: week}
              log: {time: DATE, value: revenue, spent: [tv_S, ooh_S, print_S, search_S, facebook_S, idle]%s}
              %s
              """
                  .formatted(
                      feature ? ", features: [" + MARKET + "]" : "",
                      forecast ? "forecast: {}" : ""));
      Path log = Files.writeString(Files.createTempFile("pobga-mix", ".csv"), text);
      try {
        return Playback.open(Playback.offline(spec), log.toString(), warning -> {});
      } finally {
        Files.delete(log);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

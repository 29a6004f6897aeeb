package dev.pobga.simulation.internal;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.pobga.logs.internal.read.Log;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * MovieLens ratings as a facility problem: a user a round, who enjoys the best film that is picked.
 */
public final class Films {
  private Films() {}

  /** A spec that picks some of the most rated films in a MovieLens {@code ratings.csv}. */
  public static SpecFile spec(Path ratings, int films, int picks) {
    Map<Long, Long> counts;
    try (Stream<String> lines = Files.lines(ratings)) {
      counts =
          lines.skip(1).collect(groupingBy(row -> Long.valueOf(row.split(",", 3)[1]), counting()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> mostRated =
        counts.entrySet().stream()
            .sorted(
                Map.Entry.<Long, Long>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .limit(films)
            .map(film -> film.getKey().toString())
            .toList();
    return SpecFile.parse(
            "films",
            ("{learner: films, set: {total: %d, max: 1}, reward: {model: facility},"
                    + " log: {round: userId, item: movieId, value: rating}}")
                .formatted(picks))
        .withItems(mostRated);
  }

  /** What whole films earn when each is picked for the most that it adds over the whole log. */
  public static double greedy(Log log, int picks) {
    int[] picked = new int[picks];
    double earned = 0;
    for (int n = 0; n < picks; n++) {
      int before = n;
      double[] with = new double[log.items().size()];
      log.forEach(
          round -> {
            double best = 0;
            for (int p = 0; p < before; p++) {
              best = Math.max(best, round.values()[picked[p]]);
            }
            for (int i = 0; i < with.length; i++) {
              with[i] += Math.max(best, round.values()[i]);
            }
          });
      for (int i = 0; i < with.length; i++) {
        picked[n] = with[i] > with[picked[n]] ? i : picked[n];
      }
      earned = with[picked[n]];
    }
    return earned;
  }
}

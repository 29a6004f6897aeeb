package dev.pobga.logs.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads the public data sets, where they are at hand. */
class SharedLogsTest {
  private static final String DRUGS = "time=datum;items=M01AB,M01AE,N02BA,N02BE,N05B,N05C,R03,R06";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pharma_salesdaily|" + DRUGS + "|8|2106|0|48|83986.25",
        "pharma_saleshourly|" + DRUGS + "|8|50532|0|2|32894.68",
        "montreal_bikes_2012|time=Date|7|310|0|12000|2661180",
        "zurich_bicycle_daily|time=date;item=station;value=count|20|730|0|23000|13849861",
        "BreadBasket_DMS|header=false;time=1;item=4|95|159|0|110|13914",
        "nyc_taxis_2019-03|time=pickup;item=pickup_zone;period=hour|194|711|26|7.2|1212.2",
        "Uber-Jan-Feb-FOIL|time=date;item=dispatching_base_number;value=trips|6|59|0|56000|3197004"
      })
  void demandLogsGiveTheKnownBestFixedReward(
      String name, String keys, int items, long rounds, long skipped, double total, double reward) {
    try (Log log = shared("data/demand/" + name + ".csv", keys)) {
      assertThat(log.items()).hasSize(items);
      assertThat(log.rounds()).isEqualTo(rounds);
      assertThat(log.skippedRows()).isEqualTo(skipped);
      assertThat(bestFixedReward(log, total)).isCloseTo(reward, within(0.005));
    }
  }

  @ParameterizedTest
  @CsvSource({"pobga-small,'',4", "pobga-wide,'',12", "dpobga-ring,agent=agent,5"})
  void goldenLogsAreReadExactly(String name, String keys, int items) throws IOException {
    Path file = Path.of("../golden", name + ".csv");
    try (Log log = Samples.open(file, keys)) {
      List<String> lines = Files.readAllLines(file);
      assertThat(log.items()).hasSize(items);
      assertThat(log.rounds()).isEqualTo(lines.size() - 1);
      log.forEach(
          round -> {
            List<String> cells = List.of(lines.get((int) round.line() - 1).split(",", -1));
            assertThat(round.agent()).isEqualTo(keys.isEmpty() ? null : cells.get(0));
            assertThat(round.values())
                .containsExactly(
                    cells.stream()
                        .skip(cells.size() - items)
                        .mapToDouble(Double::parseDouble)
                        .toArray());
          });
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "movielens_latest_small_ratings.csv|round=userId;item=movieId;value=rating|,|9724|610|1",
        "movietweetings_10K_ratings.dat|header=false;round=1;item=2;value=3|::|3096|3794|0120735"
      })
  void ratingsLogsHaveARoundForEachUser(
      String name, String keys, String separator, int films, long users, String film)
      throws IOException {
    String file = "data/ratings/" + name;
    Map<String, Double> byUser = new LinkedHashMap<>();
    Files.readAllLines(path(file)).stream()
        .map(line -> line.split(separator, -1))
        .filter(cells -> !cells[2].equals("rating"))
        .forEach(cells -> byUser.merge(cells[0], Double.valueOf(cells[2]), Double::sum));
    try (Log log = shared(file, keys)) {
      List<Double> sums = new ArrayList<>();
      log.forEach(round -> sums.add(Arrays.stream(round.values()).sum()));
      assertThat(log.items()).hasSize(films).contains(film);
      assertThat(log.rounds()).isEqualTo(users);
      assertThat(sums).isEqualTo(List.copyOf(byUser.values()));
    }
  }

  private static Path path(String file) {
    Path path = Path.of(System.getProperty("pobga.shared", "shared"), file);
    assumeTrue(Files.exists(path), path + " is absent; set pobga.shared to the data's directory.");
    return path;
  }

  private static Log shared(String file, String keys) {
    return Samples.open(path(file), keys);
  }

  /** A unit of an item earns 1 in each round whose demand reaches it, so take the best units. */
  private static double bestFixedReward(Log log, double total) {
    List<double[]> rounds = new ArrayList<>();
    log.forEach(round -> rounds.add(round.values().clone()));
    double[] unitsEarning = new double[rounds.size() + 1];
    for (int i = 0; i < log.items().size(); i++) {
      int item = i;
      double[] demand = rounds.stream().mapToDouble(values -> values[item]).sorted().toArray();
      for (int k = 0; k < demand.length; k++) {
        unitsEarning[demand.length - k] += demand[k] - (k == 0 ? 0 : demand[k - 1]);
      }
    }
    double reward = 0;
    double left = total;
    for (int earning = rounds.size(); earning > 0; earning--) {
      double units = Math.min(left, unitsEarning[earning]);
      reward += units * earning;
      left -= units;
    }
    return reward;
  }
}

package dev.pobga.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** A seeded log of three stores with busy weekdays, promotions, a daily supply and missing days. */
final class DatedLog {
  static final LocalDate FIRST = LocalDate.of(2021, 1, 4);
  static final List<String> STORES = List.of("a", "b", "c");
  static final String COLUMNS =
      "time: day, item: store, value: units, total: supply, max: room, features: [promotion]";
  static final Set<Integer> MISSING = Set.of(9, 10, 23);

  final int days;
  final double[][] demand;
  final double[] supply;
  final String[][] room;
  private final boolean[][] promoted;

  DatedLog(int days) {
    this.days = days;
    SplittableRandom random = new SplittableRandom(1);
    demand = new double[days][3];
    supply = new double[days];
    room = new String[days][3];
    promoted = new boolean[days][3];
    for (int day = 0; day < days; day++) {
      supply[day] = random.nextInt(50, 80);
      for (int i = 0; i < 3; i++) {
        promoted[day][i] = random.nextInt(8) == 0;
        double mean = 10 * (i + 1) * (day % 7 == i ? 2 : 1) * (promoted[day][i] ? 1.5 : 1);
        demand[day][i] = Math.rint(mean * random.nextDouble(0.9, 1.1));
        room[day][i] = "";
      }
    }
  }

  Path write(Path file, LocalDate first) throws IOException {
    StringBuilder text = new StringBuilder("day,store,units,supply,room,promotion\n");
    for (int day = 0; day < days; day++) {
      for (int i = 0; i < 3 && !MISSING.contains(day); i++) {
        text.append(
            "%s,%s,%s,%s,%s,%s\n"
                .formatted(
                    first.plusDays(day),
                    STORES.get(i),
                    demand[day][i],
                    supply[day],
                    room[day][i],
                    promoted[day][i] ? "yes" : "no"));
      }
    }
    return Files.writeString(file, text);
  }

  /** Each day's plan in a file of plans, by its number from 0. */
  static NavigableMap<Integer, List<Double>> plans(Path file) throws IOException {
    NavigableMap<Integer, List<Double>> plans = new TreeMap<>();
    List<String> lines = Files.readAllLines(file);
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      plans.put(
          (int) ChronoUnit.DAYS.between(FIRST, LocalDate.parse(cells[2])),
          Arrays.stream(cells).skip(3).map(Double::valueOf).toList());
    }
    return plans;
  }
}

package dev.pobga.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.SplittableRandom;

/** An ad account's daily exports, each of which restates the last three days. */
final class AdExports {
  static final LocalDate FIRST = LocalDate.of(2026, 3, 1);
  static final String KEYS =
      "learner: s, items: [a, b, c], feedback: rewards, set: {total: 900}, forecast: {},"
          + " pace: {total: 15000, per: month}, objective: {min_return: 1.2},"
          + " reports: {mode: replace, matures: 3d, blank: zero},"
          + " log: {time: day, item: campaign, planned: budget, spent: cost, value: revenue,"
          + " features: [traffic]}";

  private static final double[] ARRIVED = {0.6, 0.9, 1};

  private AdExports() {}

  /** Writes the export of the morning of day {@code today}, which starts with day {@code first}. */
  static Path write(Path folder, int first, int today) throws IOException {
    StringBuilder text = new StringBuilder("day,campaign,budget,cost,revenue,traffic\n");
    for (int day = Math.max(0, first); day < today; day++) {
      SplittableRandom random = new SplittableRandom(day);
      for (int i = 0; i < 3; i++) {
        int budget = random.nextInt(80, 250);
        double cost = budget * random.nextDouble(0.85, 1.05);
        double revenue = (30 + 15 * i) * Math.sqrt(cost) * random.nextDouble(0.9, 1.1);
        long known = Math.round(revenue * ARRIVED[Math.min(2, today - 1 - day)]);
        text.append(
            "%s,%s,%d,%d,%s,%d\n"
                .formatted(
                    FIRST.plusDays(day),
                    "abc".charAt(i),
                    budget,
                    Math.round(cost),
                    day == 4 && i == 0 ? "" : known,
                    1 + day % 2));
      }
    }
    return Files.writeString(
        Files.createDirectories(folder).resolve(FIRST.plusDays(today) + ".csv"), text);
  }

  /** Writes the exports of the mornings from day 1 to this one. */
  static Path writeAll(Path folder, int last) throws IOException {
    for (int today = 1; today <= last; today++) {
      write(folder, today - 3, today);
    }
    return folder;
  }
}

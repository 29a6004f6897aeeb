package dev.pobga.cli;

import dev.pobga.cli.internal.ServiceRuntime;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Runs the offline commands on a small log, so that the launcher can list the classes that they
 * load and put them in a class-data archive.
 */
final class SampleRun {
  private static final String PLAIN =
      """
      learner: sample
      set: {total: 20}
      reward: {model: demand}
      log: {time: day, items: [north, south]}
      """;
  private static final String FORECAST =
      """
      learner: sample
      set: {total: 20, spend: exactly, unit: 1}
      reward: {model: demand}
      algorithm: {every: day}
      forecast: {}
      log: {time: day, features: [promotion]}
      """;

  private SampleRun() {}

  public static void main(String[] args) throws IOException {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      runIn(ServiceRuntime.temporaryDirectory(closers));
    } finally {
      closers.forEach(Runnable::run);
    }
  }

  static void runIn(Path folder) throws IOException {
    StringBuilder rows = new StringBuilder("day,north,south,promotion\n");
    for (int day = 0; day < 20; day++) {
      rows.append(LocalDate.of(2024, 1, 1).plusDays(day));
      rows.append("," + (5 + day % 7) + ".5," + (15 - day % 3) + "," + day % 2 + "\n");
    }
    String log = Files.writeString(folder.resolve("log.csv"), rows).toString();
    String plain = Files.writeString(folder.resolve("plain.yaml"), PLAIN).toString();
    String forecast = Files.writeString(folder.resolve("forecast.yaml"), FORECAST).toString();
    run("init", log, "--items", "north,south");
    run("replay", plain, log);
    run("replay", forecast, log, "--json");
    run("plan", forecast, log);
  }

  private static void run(String... args) {
    StringWriter printed = new StringWriter();
    if (Main.run(args, new PrintWriter(printed), new PrintWriter(printed)) != 0) {
      throw new IllegalStateException(args[0] + " failed: " + printed);
    }
  }
}

package dev.pobga.cli;

import dev.pobga.simulation.internal.Bakery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;

/** The text of examples/stock.csv, stock.outlook.csv and stock.week.csv. */
final class BakeryFiles {
  private static final LocalDate FIRST_MONDAY = LocalDate.of(2025, 1, 6);
  private static final int DAYS = 364;

  private BakeryFiles() {}

  /** Writes the files into the folder that is given, from the seed that is given or else 1. */
  public static void main(String[] args) throws IOException {
    long seed = args.length > 1 ? Long.parseLong(args[1]) : 1;
    Files.writeString(Path.of(args[0], "stock.csv"), log(seed));
    Files.writeString(Path.of(args[0], "stock.outlook.csv"), outlooks(seed));
    Files.writeString(Path.of(args[0], "stock.week.csv"), week(seed));
  }

  static String log(long seed) {
    return days(seed, 1, DAYS);
  }

  /** The week that the outlooks are for, as it turned out. */
  static String week(long seed) {
    return days(seed, DAYS + 1, DAYS + 7);
  }

  private static String days(long seed, int first, int last) {
    Bakery bakery = new Bakery(seed);
    StringBuilder text = new StringBuilder("day,shop,demand,delivery,room,promotion\n");
    for (int number = first; number <= last; number++) {
      Bakery.Day day = bakery.day(number);
      for (int shop = 0; shop < Bakery.SHOPS.size(); shop++) {
        text.append(row(day, shop, Math.round(day.demand()[shop]) + "," + day.delivery()));
      }
    }
    return text.toString();
  }

  /** A row for each day's delivery, and one for each shop that is closed or has a promotion. */
  static String outlooks(long seed) {
    Bakery bakery = new Bakery(seed);
    StringBuilder text = new StringBuilder("day,shop,delivery,room,promotion\n");
    for (int number = DAYS + 1; number <= DAYS + 7; number++) {
      Bakery.Day day = bakery.day(number);
      text.append(dateOf(day)).append(",,").append(day.delivery()).append(",,\n");
      for (int shop = 0; shop < Bakery.SHOPS.size(); shop++) {
        if (day.isClosed(shop) || shop == day.promoted()) {
          text.append(row(day, shop, ""));
        }
      }
    }
    return text.toString();
  }

  private static String row(Bakery.Day day, int shop, String middle) {
    return "%s,%s,%s,%s,%d\n"
        .formatted(
            dateOf(day),
            Bakery.SHOPS.get(shop),
            middle,
            day.isClosed(shop) ? "0" : "",
            shop == day.promoted() ? 1 : 0);
  }

  private static LocalDate dateOf(Bakery.Day day) {
    return FIRST_MONDAY.plusDays(day.number() - 1L);
  }
}

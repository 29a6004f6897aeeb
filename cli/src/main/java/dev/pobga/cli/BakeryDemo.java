package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.Outlook;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.Vectors;
import dev.pobga.simulation.internal.Bakery;
import dev.pobga.simulation.internal.Bakery.Day;
import dev.pobga.simulation.internal.BakeryScores;
import dev.pobga.simulation.internal.BakeryScores.Policy;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The demo of a learner that forecasts, and is told of deliveries, closings and promotions. */
final class BakeryDemo implements Demo {
  private static final String LEARNER = "demo";

  /** An endless demo plays these at once, so that the dashboard opens on something learnt. */
  private static final int QUICK_DAYS = 28;

  private static final int DAYS_ANNOUNCED = 7;
  private static final int WEEKS_BETWEEN_TABLES = 4;
  private static final String ROW = "%5s  %-3s  %8s  %8s %8s %8s %8s %8s %8s  %6s  %11s";

  private final Bakery bakery;
  private final BakeryScores scores;
  private final Consumer<String> print;
  private int announced = 1;
  private boolean isEndless;
  private int daysWithOtherTotal;

  BakeryDemo(long seed, Consumer<String> print) {
    bakery = new Bakery(seed);
    scores = new BakeryScores(bakery);
    this.print = print;
  }

  @Override
  public void introduce() {
    print.accept(
        """
        A bakery splits each day's loaves over six shops, whose demand follows the weekday.
        A week ahead it announces each day's delivery, any promotion, and that campus is closed on Sunday.
        pobga reads those outlooks and each day's demand from Kafka, and publishes the next day's plan.
        It is told neither the shops' weekly patterns nor what a promotion does.
        """);
  }

  @Override
  public void play(PobgaClient client, @Nullable Long blocks, Runnable check) {
    isEndless = blocks == null;
    try (DecisionFeed feed = client.follow(LEARNER)) {
      client.apply(BakeryScores.DATED_SPEC);
      while (blocks == null || scores.played() < blocks) {
        Day day = bakery.day(scores.played() + 1);
        double[] plan = Demo.planOf(awaitPlan(day, feed, check));
        daysWithOtherTotal += Math.round(Vectors.sum(plan)) == day.delivery() ? 0 : 1;
        printDay(day, plan, scores.play(plan));
        announceUpTo(day.number() + DAYS_ANNOUNCED, client);
        client.sendObservation(LEARNER, Feedback.of(day.demand()).withTime(startOf(day.number())));
        client.sendObservation(LEARNER, Feedback.ofClock(startOf(day.number() + 1)));
      }
    }
  }

  private static Instant startOf(int day) {
    return BakeryScores.FIRST_DAY.plusDays(day - 1L).atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  /** The day's last plan. While the day is on show, a reader's outlook or pause may correct it. */
  private Decision awaitPlan(Day day, DecisionFeed feed, Runnable check) {
    long until = System.nanoTime() + (isOnShow(day) ? READING_TIME.toNanos() : 0);
    Decision latest = null;
    while (latest == null || System.nanoTime() - until < 0) {
      check.run();
      latest = feed.next(Duration.ofMillis(100)).filter(d -> isFor(day, d)).orElse(latest);
    }
    return latest;
  }

  private boolean isOnShow(Day day) {
    return isEndless && day.number() > QUICK_DAYS;
  }

  /** Only the second day's plan can be made before its outlook is read, and is then corrected. */
  private static boolean isFor(Day day, Decision decision) {
    return decision.period().equals(Optional.of(startOf(day.number())))
        && (day.number() != 2 || Math.round(Vectors.sum(Demo.planOf(decision))) == day.delivery());
  }

  /** The first day needs no outlook, as its limits are the spec's. */
  private void announceUpTo(int last, PobgaClient client) {
    while (announced < last) {
      Day day = bakery.day(++announced);
      Outlook outlook =
          Outlook.at(startOf(day.number()))
              .withTotal(day.delivery())
              .withFeature("promotion", day.promotion());
      client.sendOutlook(LEARNER, outlook.withMax(day.caps()));
    }
  }

  private void printDay(Day day, double[] plan, Map<Policy, Double> sold) {
    int week = (day.number() - 1) / 7 + 1;
    if (week > 2 && week % WEEKS_BETWEEN_TABLES != 0 && !isOnShow(day)) {
      return;
    }
    if (day.weekday() == DayOfWeek.MONDAY) {
      printHeading(week, day);
    }
    List<Object> cells = new ArrayList<>();
    cells.addAll(List.of(day.number(), name(day, TextStyle.SHORT), day.delivery()));
    for (int shop = 0; shop < plan.length; shop++) {
      String mark = shop == day.promoted() ? "*" : "";
      cells.add(day.isClosed(shop) ? "closed" : mark + Math.round(plan[shop]));
    }
    cells.add(Math.round(requireNonNull(sold.get(Policy.FORECAST))));
    cells.add(Math.round(requireNonNull(sold.get(Policy.NO_FORECAST))));
    print.accept(ROW.formatted(cells.toArray()));
    if (day.weekday() == DayOfWeek.SUNDAY && week > 2) {
      print.accept("So far " + gains());
    }
  }

  private void printHeading(int week, Day monday) {
    List<Day> promotion =
        IntStream.range(0, 7)
            .mapToObj(k -> bakery.day(monday.number() + k))
            .filter(day -> day.promoted() >= 0)
            .toList();
    print.accept("");
    print.accept(
        "Week %d: a promotion (*) is announced at %s, from %s to %s."
            .formatted(
                week,
                Bakery.SHOPS.get(promotion.get(0).promoted()),
                name(promotion.get(0), TextStyle.FULL),
                name(promotion.get(promotion.size() - 1), TextStyle.FULL)));
    List<Object> cells = new ArrayList<>(List.of("day", "", "delivery"));
    cells.addAll(Bakery.SHOPS);
    cells.addAll(List.of("sold", "no forecast"));
    print.accept(ROW.formatted(cells.toArray()));
  }

  private static String name(Day day, TextStyle style) {
    return day.weekday().getDisplayName(style, Locale.US);
  }

  @Override
  public long played() {
    return scores.played();
  }

  @Override
  public void printScore(PrintWriter out) {
    out.printf(
        Locale.ROOT, "%nLoaves sold over the same %,d days, under the same limits:%n", played());
    Table table = new Table("", "sold", "fewer than foresight");
    for (Policy policy : Policy.values()) {
      table.row(
          describe(policy),
          scores.sold(policy),
          scores.sold(Policy.FORESIGHT) - scores.sold(policy));
    }
    table.print(out);
    out.println();
    out.println("In all " + gains());
  }

  private static String describe(Policy policy) {
    return switch (policy) {
      case FORECAST -> "pobga";
      case NO_FORECAST -> "pobga without forecast";
      case SEASONAL ->
          "re-solving on the last %d of that weekday".formatted(BakeryScores.RESOLVED_WEEKS);
      case EVEN -> "even split";
      case FORESIGHT -> "foresight of each day's demand";
    };
  }

  private String gains() {
    return "pobga sold %s than without forecast, and %s than the weekday re-solver."
            .formatted(gainOver(Policy.NO_FORECAST), gainOver(Policy.SEASONAL))
        + (daysWithOtherTotal == 0
            ? ""
            : " That is not like for like: on %d of the days, only pobga had another delivery."
                .formatted(daysWithOtherTotal));
  }

  private String gainOver(Policy other) {
    double gain = scores.sold(Policy.FORECAST) / scores.sold(other) - 1;
    return String.format(
        Locale.ROOT, "%.1f%% %s", 100 * Math.abs(gain), gain < 0 ? "less" : "more");
  }

  @Override
  public String scoreAsJson() {
    double[] fixed = scores.bestFixedPlan();
    double best = scores.soldBy(fixed);
    double even = scores.sold(Policy.EVEN);
    double foresight = scores.sold(Policy.FORESIGHT);
    return Json.write(
        Json.object(
            "learner", LEARNER,
            "rounds", played(),
            "best_fixed",
                Json.object(
                    "reward", best, "upper_bound", foresight, "plan", scores.items().label(fixed)),
            "even", Json.object("reward", even, "share", even / best),
            "foresight", Json.object("reward", foresight, "share", foresight / best),
            "results",
                List.of(
                    result("pobga", Policy.FORECAST, best),
                    result("no-forecast", Policy.NO_FORECAST, best),
                    result("seasonal", Policy.SEASONAL, best))));
  }

  private Object result(String name, Policy policy, double best) {
    double sold = scores.sold(policy);
    return Json.object("name", name, "reward", sold, "share", sold / best, "blocks", played());
  }
}

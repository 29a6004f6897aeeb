package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.replay.internal.History;
import dev.pobga.replay.internal.Replay;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What new products and new stores lose with {@code forecast.pool}, over what they lose without.
 */
final class NewProducts {
  private static final int LAUNCH = 112;
  private static final int DAYS = LAUNCH + 29;
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

  /** Each setting's part of the spec. A round's supply is 0.75 to 1.05 of its demand. */
  private static final Map<String, String> SETTINGS =
      new TreeMap<>(
          Map.of(
              "priced",
                  "reward: {model: demand}\nobjective: {leftover_cost: 1}\nforecast: {pool: %s}",
              "stock", "reward: {model: demand, censored: true}\nforecast: {lead: 2, pool: %s}",
              "supply", "reward: {model: demand}\nforecast: {pool: %s}"));

  /** A product's demand and promotions, by day and then by store. */
  private record Product(double[][] demand, double[][] promotion) {}

  /** Some products, of which the last few are launched late. */
  private record World(List<Product> products, int launched) {}

  private NewProducts() {}

  static void run() {
    Benchmarks.header(
        "Loss with the pool over that without: 14 days; 28 days",
        "supply",
        "priced",
        "stock",
        "new store");
    report("alike", Benchmarks.SEEDS.stream().map(seed -> draw(seed, 15, true)).toList());
    report(
        "alike, slow sellers",
        Benchmarks.SEEDS.stream().map(seed -> draw(seed, 1.5, true)).toList());
    report("unlike", Benchmarks.SEEDS.stream().map(seed -> draw(seed, 15, false)).toList());
    report(
        "unlike, slow sellers",
        Benchmarks.SEEDS.stream().map(seed -> draw(seed, 1.5, false)).toList());
    Path bakery = Benchmarks.shared("data/panels/bakery.csv");
    if (bakery != null) {
      report("bakery", bakeries(Panel.read(bakery)));
    }
  }

  /**
   * Twelve old products and four new ones in 20 stores. Alike ones share most of their stores'
   * sizes, weekdays and promotions' effect. Unlike ones share none, and each new one differs from
   * all that the old ones have in common.
   */
  private static World draw(long seed, double size, boolean alike) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] common = pattern(random, 1);
    List<Product> products = new ArrayList<>();
    for (int p = 0; p < 16; p++) {
      boolean follows = alike || p < 12;
      double[][] base = follows ? common : pattern(random, 1);
      double[][] own = pattern(random, 0.3);
      double level = size * GeneratedPanels.factor(random, 0.7);
      double lift = follows ? 1.8 * GeneratedPanels.factor(random, 0.1) : 1;
      Product product = new Product(new double[DAYS][20], new double[DAYS][20]);
      for (int t = 0; t < DAYS; t++) {
        level *= GeneratedPanels.factor(random, 0.02);
        double shock = GeneratedPanels.factor(random, 0.1);
        for (int i = 0; i < 20; i++) {
          boolean promoted = random.nextDouble() < 0.1;
          double mean = level * shock * base[i][t % 7] * own[i][t % 7] * (promoted ? lift : 1);
          product.promotion[t][i] = promoted ? 1 : 0;
          product.demand[t][i] =
              GeneratedPanels.poisson(random, mean * GeneratedPanels.factor(random, 0.15));
        }
      }
      products.add(product);
    }
    return new World(products, 4);
  }

  /** Each store's size on each weekday. */
  private static double[][] pattern(SplittableRandom random, double spread) {
    double[] week =
        DoubleStream.generate(() -> GeneratedPanels.factor(random, 0.3 * spread))
            .limit(7)
            .toArray();
    double[][] pattern = new double[20][7];
    for (double[] store : pattern) {
      double size = GeneratedPanels.factor(random, 0.7 * spread);
      Arrays.setAll(store, day -> size * week[day] * GeneratedPanels.factor(random, 0.2 * spread));
    }
    return pattern;
  }

  /** Each of the three products in turn is the new one, in each of eight stretches of days. */
  private static List<World> bakeries(Panel panel) {
    List<World> worlds = new ArrayList<>();
    for (int from = 0; from + DAYS <= panel.demand().length; from += DAYS) {
      List<Product> products = new ArrayList<>();
      for (int p = 0; p < 3; p++) {
        int stores = panel.items() / 3;
        Product product = new Product(new double[DAYS][stores], new double[DAYS][stores]);
        for (int t = 0; t < DAYS; t++) {
          double[] promoted = requireNonNull(panel.features().get(from + t).get("promo")).values();
          for (int i = 0; i < stores; i++) {
            product.demand[t][i] = panel.demand()[from + t][3 * i + p];
            product.promotion[t][i] = promoted[3 * i + p];
          }
        }
        products.add(product);
      }
      for (int turn = 0; turn < 3; turn++) {
        Collections.rotate(products, 1);
        worlds.add(new World(List.copyOf(products), 1));
      }
    }
    return worlds;
  }

  private static void report(String name, List<World> worlds) {
    Benchmarks.row(
        name,
        ratios(worlds, (world, pool) -> ofNewProducts(world, "supply", pool)),
        ratios(worlds, (world, pool) -> ofNewProducts(world, "priced", pool)),
        ratios(worlds, (world, pool) -> ofNewProducts(world, "stock", pool)),
        ratios(worlds, NewProducts::ofNewStores));
  }

  /** Geometric means over the newcomers, given each one's losses by day. */
  private static String ratios(
      List<World> worlds, BiFunction<World, Boolean, List<double[]>> losses) {
    List<double[]> with =
        worlds.stream().flatMap(world -> losses.apply(world, true).stream()).toList();
    List<double[]> without =
        worlds.stream().flatMap(world -> losses.apply(world, false).stream()).toList();
    return IntStream.of(14, 28)
        .mapToObj(
            days ->
                String.format(
                    Locale.ROOT,
                    "%.2f",
                    Math.exp(
                        IntStream.range(0, with.size())
                            .mapToDouble(
                                k ->
                                    Math.log(
                                        Arrays.stream(with.get(k), 0, days).sum()
                                            / Arrays.stream(without.get(k), 0, days).sum()))
                            .filter(Double::isFinite)
                            .average()
                            .orElseThrow())))
        .collect(Collectors.joining("; "));
  }

  /** Replays the new products, and scores the days after their first. */
  private static List<double[]> ofNewProducts(World world, String setting, boolean pool) {
    return play(
        world,
        setting,
        pool,
        store -> LAUNCH,
        (playback, product) -> {
          double[] losses = new double[DAYS - LAUNCH];
          Replay.inMemory(
              playback,
              (block, rounds, agent, plan) -> {
                int day = LAUNCH + (int) block - 1;
                double[] demand = product.demand[day];
                double best =
                    setting.equals("priced")
                        ? Vectors.sum(demand)
                        : Math.min(Vectors.sum(demand), supply(demand, day));
                losses[day - LAUNCH] = best - playback.spec().netModel().reward(plan, demand);
              });
          return Arrays.copyOfRange(losses, 1, losses.length);
        });
  }

  /**
   * Here those products are old, and new only in their first three stores, which alone are scored.
   */
  private static List<double[]> ofNewStores(World world, boolean pool) {
    return play(
        world,
        "priced",
        pool,
        store -> store < 3 ? LAUNCH : 0,
        (playback, product) -> {
          double[] losses = new double[DAYS - LAUNCH - 1];
          long first = playback.schedule().firstRound();
          History.of(
              playback,
              warning -> {},
              (learner, round) -> {
                int day = (int) (round.number() - first);
                for (int store = 0; day > LAUNCH && store < 3; store++) {
                  losses[day - LAUNCH - 1] +=
                      Math.abs(learner.played()[store] - product.demand[day][store]);
                }
              });
          return losses;
        });
  }

  private static double supply(double[] demand, int day) {
    return Vectors.sum(demand) * (0.75 + 0.3 * new SeededRandom(1, "", "supply").uniform(day));
  }

  private static List<double[]> play(
      World world,
      String setting,
      boolean pool,
      IntUnaryOperator firstDayOfStore,
      BiFunction<Playback, Product, double[]> scoring) {
    int old = world.products.size() - world.launched;
    StringBuilder rows = new StringBuilder("day,sku,store,units,promotion,supply\n");
    for (int p = 0; p < world.products.size(); p++) {
      Product product = world.products.get(p);
      for (int t = 0; t < DAYS; t++) {
        double total = setting.equals("priced") ? 1e5 : supply(product.demand[t], t);
        for (int i = 0; i < product.demand[t].length; i++) {
          if (p < old || t >= firstDayOfStore.applyAsInt(i)) {
            rows.append(
                String.join(
                    ",",
                    FIRST.plusDays(t).toString(),
                    "p" + (100 + p),
                    "s" + (100 + i),
                    Double.toString(product.demand[t][i]),
                    Double.toString(product.promotion[t][i]),
                    total + "\n"));
          }
        }
      }
    }
    SpecFile spec =
        Replay.specOf(
            SpecFile.parse(
                "spec",
                """
                learner: stock
                set: {total: 1e5}
                algorithm: {every: day}
                log: {time: day, learner: sku, item: store, value: units, total: supply, features: [promotion]}
                source: {topic: sales}
                """
                    + requireNonNull(SETTINGS.get(setting)).formatted(pool)));
    try {
      Path file = Files.writeString(Files.createTempFile("pobga-products", ".csv"), rows);
      try (TemplatePlayback all =
          TemplatePlayback.open(
              spec, () -> LogSource.of(spec, file.toString(), warning -> {}), warning -> {})) {
        return IntStream.range(old, all.size())
            .mapToObj(p -> scoring.apply(all.play(p, warning -> {}), world.products.get(p)))
            .toList();
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

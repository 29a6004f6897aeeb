package dev.pobga.benchmarks;

import dev.pobga.simulation.internal.AdAccount;
import dev.pobga.simulation.internal.AdPolicies;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The learner on simulated {@link AdAccount}s, and the time that {@code pobga plan} takes on a
 * large one.
 */
final class AdAccounts {
  /** The learner's settings were chosen on seeds below these. */
  private static final int FIRST_SEED = 100;

  private static final int[] CAMPAIGNS = {6, 10, 16};
  private static final int FIRST_LIVE = 90;
  private static final int DAYS = 212;

  private AdAccounts() {}

  private record Run(AdAccount oracle, AdAccount learner, AdAccount script, AdAccount lastMonth) {
    static Run of(int seed, double tightness, AdAccount.Past past) {
      Supplier<AdAccount> fresh =
          () ->
              new AdAccount(
                  seed, CAMPAIGNS[seed % CAMPAIGNS.length], tightness, past, FIRST_LIVE, DAYS);
      AdAccount own = fresh.get();
      return new Run(
          AdPolicies.oracle(fresh.get()),
          AdPolicies.learner(own, SpecFile.parse("ads.yaml", own.spec()).resolve()),
          AdPolicies.script(fresh.get()),
          AdPolicies.lastMonth(fresh.get()));
    }

    double share(AdAccount account) {
      return account.surplus(FIRST_LIVE, DAYS) / oracle.surplus(FIRST_LIVE, DAYS);
    }

    /** The first day on which the last seven together earned more than last month's split did. */
    int dayOfPassing() {
      return IntStream.rangeClosed(FIRST_LIVE + 7, DAYS)
              .filter(end -> learner.surplus(end - 7, end) > lastMonth.surplus(end - 7, end))
              .findFirst()
              .orElse(DAYS + 1)
          - FIRST_LIVE;
    }

    boolean isAheadAfter30Days() {
      return learner.surplus(FIRST_LIVE, FIRST_LIVE + 30)
          > lastMonth.surplus(FIRST_LIVE, FIRST_LIVE + 30);
    }

    /** What the learner spent of the months whose budgets the oracle used up. */
    DoubleStream tightMonths() {
      double[] own = learner.monthsSpent();
      double[] best = oracle.monthsSpent();
      return IntStream.range(0, own.length)
          .filter(month -> best[month] > 0.98)
          .mapToDouble(month -> own[month]);
    }
  }

  static void quality(Effort effort) {
    Benchmarks.header(
        "History",
        "Budget",
        "pobga",
        "The script",
        "Last month's split",
        "Most spent of a month",
        "Tight months over 2% under",
        "Passes that split by day",
        "Ahead in all after 30 days");
    for (AdAccount.Past past : AdAccount.Past.values()) {
      for (double tightness : new double[] {0.7, 1.6}) {
        List<Run> runs =
            IntStream.range(FIRST_SEED, FIRST_SEED + effort.size(3, 18))
                .parallel()
                .mapToObj(seed -> Run.of(seed, tightness, past))
                .toList();
        double[] tight = runs.stream().flatMapToDouble(Run::tightMonths).toArray();
        int[] passing = runs.stream().mapToInt(Run::dayOfPassing).sorted().toArray();
        Benchmarks.row(
            past.name().toLowerCase(Locale.ROOT),
            tightness < 1 ? "tight" : "loose",
            Benchmarks.over(runs, run -> run.share(run.learner)),
            Benchmarks.over(runs, run -> run.share(run.script)),
            Benchmarks.over(runs, run -> run.share(run.lastMonth)),
            runs.stream()
                .flatMapToDouble(run -> DoubleStream.of(run.learner.monthsSpent()))
                .max()
                .orElseThrow(),
            DoubleStream.of(tight).filter(spent -> spent < 0.98).count() + " of " + tight.length,
            passing[passing.length / 2] + " (" + passing[passing.length - 1] + ")",
            runs.stream().filter(Run::isAheadAfter30Days).count() + " of " + runs.size());
      }
    }
  }

  /**
   * Whole runs, each in a new JVM: 200 campaigns, and two years of exports that each restate a
   * week.
   */
  static void speed(Effort effort) {
    int days = 730;
    AdAccount account = new AdAccount(FIRST_SEED, 200, 0.7, AdAccount.Past.VARIED, days, days + 7);
    Program.inFolder(
        spec ->
            Program.inFolder(
                exports -> {
                  for (int morning = 1; morning <= days; morning++) {
                    Program.write(
                        exports.resolve(AdAccount.date(morning) + ".csv"),
                        account.export(Math.max(0, morning - 7), morning));
                  }
                  Path file =
                      Program.write(
                          spec.resolve("ads.yaml"),
                          account.spec().replace(AdAccount.MATURES + "d", "7d"));
                  List<Spread> seconds =
                      Spread.inTurns(
                          1,
                          effort.repeats(),
                          List.of(
                              () ->
                                  Program.seconds(
                                      Program.pobga(
                                          "replay", "examples/steady.yaml", "examples/steady.csv")),
                              () ->
                                  Program.seconds(Program.pobga("plan", file, exports, "--json"))));
                  Benchmarks.header("Seconds for a small replay", "For the plan", "Ratio");
                  Benchmarks.row(
                      seconds.get(0), seconds.get(1), seconds.get(1).over(seconds.get(0)));
                }));
  }
}

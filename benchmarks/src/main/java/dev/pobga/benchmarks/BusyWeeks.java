package dev.pobga.benchmarks;

/** What fitted totals make of a channel that earns nothing, and whose spend follows the market. */
final class BusyWeeks {
  private BusyWeeks() {}

  static void run() {
    Path file = Benchmarks.shared("data/marketing/robyn_dt_simulated_weekly.csv");
    if (file == null) {
      return;
    }
    Benchmarks.header("Spec", "Return on the idle channel", "Held-out error");
    for (String keys : List.of("", "forecast: {}", "forecast: {}; features")) {
      List<FittedModel> fits = Benchmarks.SEEDS.stream().map(seed -> FittedModel.of(IdleChannel.addedTo(file, seed, !keys.isEmpty(), keys.contains("features")))).toList();
      Benchmarks.row(keys.isEmpty() ? "no forecast" : keys, Benchmarks.over(fits, fit -> fit.curves().at(IdleChannel.POSITION, IdleChannel.SPEND) / IdleChannel.SPEND), Benchmarks.over(fits, fit -> fit.heldOut().error()));
    }
  }
}

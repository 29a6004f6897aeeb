package dev.pobga.benchmarks;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A panel with the terms on which its plans are made and scored.
 *
 * @param panel the demand
 * @param totals each round's total
 * @param price what a unit costs to place, where one that is sold earns 1
 * @param lead how many rounds early plans are fixed
 * @param censored whether only sales are seen
 */
record PanelSetting(Panel panel, double[] totals, double price, int lead, boolean censored) {
  static final List<String> NAMES = List.of("fixed", "supply", "priced", "lead", "sales");

  static PanelSetting of(Panel panel, String name) {
    SplittableRandom random = new SplittableRandom(1);
    double[] totals = new double[panel.demand().length];
    double usual = 0.8 * panel.meanTotal();
    Arrays.setAll(
        totals,
        t ->
            switch (name) {
              case "fixed" -> usual;
              case "priced" -> 2 * usual;
              default -> Vectors.sum(panel.demand()[t]) * random.nextDouble(0.75, 1.05);
            });
    return new PanelSetting(
        panel,
        totals,
        name.equals("priced") ? 0.5 : 0,
        name.equals("lead") ? 2 : 0,
        name.equals("sales"));
  }

  /** What a plan loses in a round against a planner who knew its demand. */
  double loss(int round, double[] plan) {
    double[] demand = panel.demand()[round];
    double loss = (1 - price) * Math.min(Vectors.sum(demand), totals[round]);
    for (int i = 0; i < plan.length; i++) {
      loss -= Math.min(plan[i], demand[i]) - price * plan[i];
    }
    return loss;
  }

  /** What a learner with default settings loses over the whole panel. */
  double learnersLoss(boolean forecast) {
    Calendar calendar = panel.calendar();
    long[] times = panel.times();
    Learner learner =
        Learner.create(spec(forecast), "panel", new Pages.InMemory(), decided -> {}, times[0]);
    double loss = 0;
    for (int t = 0, announced = 0; t < times.length; ) {
      for (;
          announced < times.length
              && calendar.index(times[announced]) <= learner.round() + lead + 1;
          announced++) {
        Outlook outlook =
            new Outlook(
                Long.toString(times[announced]),
                null,
                null,
                totals[announced],
                null,
                null,
                panel.features().get(announced));
        learner.accept(new Input.NewOutlook(outlook), learner.decidedAt());
      }
      if (learner.round() == calendar.index(times[t])) {
        double[] plan = learner.played();
        double[] demand = panel.demand()[t];
        loss += loss(t, plan);
        double[] seen =
            IntStream.range(0, plan.length)
                .mapToDouble(i -> censored ? Math.min(plan[i], demand[i]) : demand[i])
                .toArray();
        learner.accept(Event.of(seen).withTime(times[t++]), learner.decidedAt());
      }
      learner.accept(Input.TICK, learner.deadline());
    }
    return loss;
  }

  private Spec spec(boolean forecast) {
    String unit = panel.calendar().unit().name().toLowerCase(Locale.ROOT);
    return SpecFile.parse(
            "panel",
            """
            learner: panel
            set: {total: %s, spend: %s}
            reward: {model: demand, censored: %s}
            objective: {min_return: %s}
            algorithm: {every: %s}
            %s
            """
                .formatted(
                    Vectors.maxAbs(totals),
                    price > 0 ? "at-most" : "exactly",
                    censored,
                    price,
                    unit.substring(0, unit.length() - 1),
                    forecast ? "forecast: {lead: " + lead + "}" : ""))
        .withItems(IntStream.range(0, panel.items()).mapToObj(i -> "item" + i).toList())
        .resolve();
  }
}

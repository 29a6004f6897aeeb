package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.advice.BestPlan;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.simulation.internal.Bakery.Day;
import dev.pobga.spec.internal.SpecFile;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a learner sells in a {@link Bakery}, beside other policies on the same days and limits. */
public final class BakeryScores {
  /** The learner's spec. Its rounds are counted. */
  public static final String SPEC =
      """
      learner: demo
      items: [%s]
      set: {total: %d, spend: exactly, unit: 1, min: 2, max: {airport: 20}}
      reward: {model: demand}
      algorithm: {block: 1}
      forecast: {seasons: [7]}
      """
          .formatted(String.join(", ", Bakery.SHOPS), Bakery.USUAL_DELIVERY);

  /** The Monday that is day 1, where days have dates. */
  public static final LocalDate FIRST_DAY = LocalDate.of(2027, 1, 4);

  /**
   * The same learner on a calendar. It has a clock of its own, so that the days can pass quickly.
   */
  public static final String DATED_SPEC =
      SPEC.replace("{block: 1}", "{every: day, grace: 0s, clock_from: %s}".formatted(FIRST_DAY))
          + "description: A bakery splits each day's loaves over six shops, and earns 1 for each"
          + " loaf sold.\n";

  /** How many earlier days of the same weekday the re-solver uses. */
  public static final int RESOLVED_WEEKS = 8;

  /** A way to make each day's plan. */
  public enum Policy {
    /** The plans that were given to {@link #play}. */
    FORECAST,
    /** The same spec without its forecast. */
    NO_FORECAST,
    /** The best plan for the last few days of the same weekday. */
    SEASONAL,
    EVEN,
    /** The best plan for the day's own demand, which no policy can beat. */
    FORESIGHT
  }

  private final Bakery bakery;
  private final Spec spec;
  private final Learner withoutForecast;
  private final Map<Policy, Double> sold = new EnumMap<>(Policy.class);
  private int played;

  public BakeryScores(Bakery bakery) {
    this.bakery = bakery;
    spec = SpecFile.parse("demo", SPEC).with("forecast", null).resolve();
    withoutForecast = Learner.inMemory(spec, spec.learner(), null);
  }

  /** Scores the next day with this plan as the learner's, and returns what each policy sold. */
  public Map<Policy, Double> play(double[] plan) {
    Day day = bakery.day(++played);
    Spec limited = spec.limitedTo(day.limits());
    Map<Policy, Double> today = new EnumMap<>(Policy.class);
    today.put(Policy.FORECAST, sales(plan, day));
    today.put(Policy.NO_FORECAST, sales(withoutForecast.played(), day));
    today.put(Policy.SEASONAL, salesInUnits(limited, resolve(limited, day), day));
    today.put(Policy.EVEN, salesInUnits(limited, limited.set().even(), day));
    today.put(
        Policy.FORESIGHT,
        salesInUnits(limited, BestPlan.forScenarios(limited, List.of(day.demand())), day));
    today.forEach((policy, loaves) -> sold.merge(policy, loaves, Double::sum));
    withoutForecast.accept(new Input.NewOutlook(bakery.day(played + 1).outlook()), 0);
    withoutForecast.accept(Event.of(day.demand().clone()), 0);
    return today;
  }

  /** In the first week it has no day of the same weekday, and uses all the days so far. */
  private double[] resolve(Spec limited, Day day) {
    int step = day.number() > 7 ? 7 : 1;
    List<double[]> earlier =
        IntStream.iterate(day.number() - step, n -> n >= 1, n -> n - step)
            .limit(RESOLVED_WEEKS)
            .mapToObj(n -> bakery.day(n).demand())
            .toList();
    return earlier.isEmpty() ? limited.set().even() : BestPlan.forScenarios(limited, earlier);
  }

  private double salesInUnits(Spec limited, double[] plan, Day day) {
    return sales(new PlanPublisher(limited, spec.learner()).plain(plan), day);
  }

  private double sales(double[] plan, Day day) {
    return requireNonNull(spec.model()).reward(plan, day.demand());
  }

  /** The best one plan for the days so far, at the usual delivery. */
  public double[] bestFixedPlan() {
    return played == 0
        ? spec.set().even()
        : BestPlan.forScenarios(spec, days().map(Day::demand).toList());
  }

  /** What one plan would have sold so far, scaled to each day's limits. */
  public double soldBy(double[] plan) {
    return days()
        .mapToDouble(
            day -> {
              Spec limited = spec.limitedTo(day.limits());
              return salesInUnits(limited, limited.set().scaleInto(plan, true), day);
            })
        .sum();
  }

  private Stream<Day> days() {
    return IntStream.rangeClosed(1, played).mapToObj(bakery::day);
  }

  public Items items() {
    return spec.items();
  }

  /** How many days have been played. */
  public int played() {
    return played;
  }

  /** The loaves that a policy has sold so far. */
  public double sold(Policy policy) {
    return sold.getOrDefault(policy, 0.0);
  }
}

package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.OwnSet;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Schedule;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code algorithm}, and fills in the defaults that depend on the rest of it. */
final class AlgorithmSection {
  private static final int MAX_BLOCK = 1_000_000_000;
  private static final int MAX_LATE_BLOCKS = 10_000;
  private static final int CUT_CALLS = 50;
  private static final int SAFETY_CALLS = 100_000;

  /**
   * Calls times each one's work in one projection, which keeps it well inside a Kafka transaction.
   */
  private static final int MAX_WORK = 100_000_000;

  /** Each agent leans toward its own feedback in proportion to its step, so agents step less. */
  private static final double NETWORK_STEP = 0.5;

  private final Node node;
  private final Items items;
  private final PlanSet set;
  private final Consumer<String> warnings;

  AlgorithmSection(Node node, Items items, PlanSet set, Consumer<String> warnings) {
    this.node = node;
    this.items = items;
    this.set = set;
    this.warnings = warnings;
  }

  /** The set, made to project through potentials if an {@code algorithm} section asks for that. */
  static PlanSet projecting(Node node, PlanSet set) {
    if (!node.isMap() || !node.get("projection").is("potentials")) {
      return set;
    }
    if (set instanceof Polyhedron polyhedron && polyhedron.isGraph()) {
      return polyhedron.withPotentials();
    }
    throw node.get("projection").error("only an assignment or a flow has potentials. Use 'auto'.");
  }

  Algorithm read(FeedbackKind feedback, @Nullable Model model, int agents) {
    node.allowing(
        "name",
        "window",
        "block",
        "max_wait",
        "schedule",
        "step",
        "memory",
        "eta",
        "epsilon",
        "horizon",
        "gradient_bound",
        "boost",
        "projection",
        "max_calls",
        "radius",
        "start",
        "seed",
        "late_blocks",
        "curve_memory",
        "every",
        "timezone",
        "grace",
        "clock_from",
        "catch_up");
    RivalChoice.check(node);
    String kind = node.get("schedule").choice("adaptive", "fixed", "theory");
    boolean paper = !kind.equals("adaptive");
    Schedule schedule = schedule(kind, agents > 1 ? NETWORK_STEP : 1);
    int block = block(kind);

    Projection.Kind projection = projection(paper);
    if (projection == Projection.Kind.EXACT && set instanceof OwnSet) {
      throw node.get("projection")
          .error("a set of your own has only an oracle. Use 'cuts' or 'paper'.");
    }
    if (paper && !set.contains(set.lower(), 1e-9)) {
      warnings.accept(
          "The set does not hold its own floor, as the paper assumes, so the 1 - 1/e guarantee is"
              + " off.");
    }
    int mostCalls = (int) Math.max(CUT_CALLS, Math.min(SAFETY_CALLS, MAX_WORK / set.oracleWork()));
    boolean brief =
        projection == Projection.Kind.POTENTIALS || (!paper && projection == Projection.Kind.CUTS);
    return new Algorithm(
        block,
        node.get("max_wait").millisOr(0),
        schedule,
        boostStrength(paper, feedback, model),
        projection,
        node.get("max_calls").countOr(brief ? CUT_CALLS : mostCalls, mostCalls),
        start(paper),
        node.get("seed").isGiven() ? node.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE) : 0,
        node.get("late_blocks").countOr(100, MAX_LATE_BLOCKS),
        curveMemory(feedback, block),
        calendar(node));
  }

  /**
   * By default, enough blocks to hold the events that a slope needs. One total says less than many
   * rewards.
   */
  private double curveMemory(FeedbackKind feedback, int block) {
    Node given = node.get("curve_memory");
    if (!feedback.isOutcomes()) {
      given.refuse("only 'feedback: rewards' and 'totals' fit curves. Remove it.");
    }
    double usual =
        feedback.isOneNumber()
            ? Math.max(100, 2500.0 / block)
            : Vectors.clamp(400.0 / block, 40, 200);
    return given.is("forever") ? Double.POSITIVE_INFINITY : given.positiveOr(usual);
  }

  /** The calendar of an {@code algorithm} section, or null if blocks go by count. */
  static @Nullable Calendar calendar(Node node) {
    if (!node.get("every").isGiven()) {
      List.of("timezone", "grace", "clock_from", "catch_up")
          .forEach(
              key -> node.get(key).refuse("this belongs to 'every: day'. Set that, or remove it."));
      return null;
    }
    List.of("block", "max_wait")
        .forEach(
            key ->
                node.get(key)
                    .refuse("with 'every', the calendar closes blocks. Remove one or the other."));
    ChronoUnit unit =
        ChronoUnit.valueOf(
            node.get("every").choice("hour", "day", "week", "month").toUpperCase(Locale.ROOT)
                + "S");
    // The shortest month has 28 days.
    long length = Math.min(unit.getDuration().toMillis(), Duration.ofDays(28).toMillis());
    long grace = node.get("grace").millisOr(Math.min(length / 12, Duration.ofHours(1).toMillis()));
    if (grace > length * 11 / 12) {
      throw node.get("grace")
          .error(
              "must be at most %s, so that a period's plan comes within it. Later reports still count."
                  .formatted(Durations.format(Duration.ofMillis(length * 11 / 12))));
    }
    ZoneId zone = node.get("timezone").isGiven() ? node.get("timezone").zone() : ZoneId.of("UTC");
    Calendar calendar = new Calendar(unit, zone, grace, null);
    Node from = node.get("clock_from");
    if (!from.isGiven()) {
      node.get("catch_up").refuse("this belongs to 'clock_from'. Set that, or remove it.");
      return calendar;
    }
    String time = from.text();
    return new Calendar(
        unit,
        zone,
        grace,
        from.checking(() -> calendar.parse("clock_from", time)),
        node.get("catch_up").flagOr(false));
  }

  /** Half strength still leaves a local optimum, and settles nearer the best plan than full. */
  private double boostStrength(boolean paper, FeedbackKind feedback, @Nullable Model model) {
    Node boost = node.get("boost");
    if (boost.isGiven() && !boost.is("auto")) {
      return boost.flagOr(true) ? 1 : 0;
    }
    if (paper || feedback.usesProbe()) {
      return 1;
    }
    return model != null && !model.isConcave() && !feedback.isOutcomes() ? 0.5 : 0;
  }

  private int block(String kind) {
    if (!kind.equals("theory")) {
      return node.get("block").countOr(1, MAX_BLOCK);
    }
    int root = (int) Math.round(Math.sqrt(horizon()));
    int block = node.get("block").countOr(root, MAX_BLOCK);
    if (block != root) {
      warnings.accept("Theorem 1 needs blocks of sqrt(horizon) = " + root + ", not " + block + ".");
    }
    return block;
  }

  private double horizon() {
    return (double) node.get("horizon").required("horizon: 10000000").whole(1, (long) 1e18);
  }

  private Schedule schedule(String kind, double defaultStep) {
    onlyWith(kind, "adaptive", "step", "memory");
    onlyWith(kind, "fixed", "eta", "epsilon");
    onlyWith(kind, "theory", "horizon", "gradient_bound");
    if (kind.equals("adaptive")) {
      node.get("radius").refuse("the adaptive schedule derives its own radius. Remove it.");
      Node memory = node.get("memory");
      return new Schedule.Adaptive(
          node.get("step").positiveOr(defaultStep),
          memory.is("forever") ? Double.POSITIVE_INFINITY : memory.positiveOr(30));
    }
    double radius = node.get("radius").positiveOr(set.radius(Vectors.filled(items.size(), 1)));
    Schedule.Fixed fixed =
        kind.equals("fixed")
            ? new Schedule.Fixed(
                node.get("eta").required("eta: 0.1").positive(),
                node.get("epsilon").required("epsilon: 0.001").positive(),
                radius)
            : Schedule.Fixed.theory(
                horizon(),
                node.get("gradient_bound").required("gradient_bound: 1").positive(),
                radius);
    if (fixed.cannotMove()
        && List.of(Projection.Kind.PAPER, Projection.Kind.CUTS).contains(projection(true))) {
      warnings.accept(
          "The plan cannot move from its start: 3 epsilon is above the squared radius. "
              + (kind.equals("theory")
                  ? "The theorem's constants need a horizon above 1,476,225; use schedule:"
                      + " adaptive."
                  : "Lower algorithm.epsilon."));
    }
    return fixed;
  }

  private void onlyWith(String kind, String owner, String... keys) {
    if (!kind.equals(owner)) {
      for (String key : keys) {
        node.get(key).refuse("this belongs to 'schedule: " + owner + "'. Set that, or remove it.");
      }
    }
  }

  private Projection.Kind projection(boolean paper) {
    Node given = node.get("projection");
    if (!given.isGiven() && paper) {
      return Projection.Kind.PAPER;
    }
    if (given.choice("auto", "exact", "cuts", "paper", "potentials").equals("auto")) {
      return set.projectsQuickly() ? Projection.Kind.EXACT : Projection.Kind.CUTS;
    }
    return given.constant(Projection.Kind.class);
  }

  private double[] start(boolean paper) {
    Node given = node.get("start");
    if (!given.isMap()) {
      boolean zero = given.isGiven() ? given.choice("even", "zero").equals("zero") : paper;
      return zero ? nearest(set.lower()) : set.even();
    }
    double[] wanted = given.byItem(items, 0, Node::amount);
    if (!set.contains(wanted, 1e-9)) {
      warnings.accept(
          "algorithm.start breaks the set's limits; the nearest feasible plan is used.");
    }
    return nearest(wanted);
  }

  private double[] nearest(double[] wanted) {
    double[] start = new double[items.size()];
    set.nearest(wanted, set.equalMoney(), start);
    return start;
  }
}

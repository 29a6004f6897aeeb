package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.report.Ages;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The running score of a learner that sees only outcomes, and the draws of its holdout. A plan is
 * numbered by its period, or without a calendar by its block. Plans that can still be reported are
 * kept one by one and added up whenever the gain is read, so a restated report simply replaces the
 * earlier one.
 */
public final class OutcomeScore {
  /** An estimate from curves waits for late events for this many blocks, to keep its page small. */
  private static final int LATE_BLOCKS_WITHOUT_HOLDOUT = 16;

  /** Outcomes are squared and summed, which must not overflow. */
  private static final double HUGE = 1e100;

  private final Spec spec;
  private final Pages pages;
  private final @Nullable Calendar calendar;
  private final Ages ages;
  private final SeededRandom draws;
  private final FixedPlans fixed;
  private final NavigableMap<Long, PlayedPlan> plans = new TreeMap<>();

  // What the plans that are no longer kept have come to.
  private final HoldoutEstimate settled = new HoldoutEstimate();
  private final Tally settledModel = new Tally();
  private long neverFinal;

  /** The number of the plan that was made last. */
  private long latest;

  private boolean changed;

  public OutcomeScore(Spec spec, String key, Pages pages) {
    this.spec = spec;
    this.pages = pages;
    calendar = spec.algorithm().every();
    ages = new Ages(spec);
    draws = new SeededRandom(spec.algorithm().seed(), key, "holdout");
    fixed = new FixedPlans(spec);
    byte[] page = pages.read(Pages.Kind.OUTCOME_SCORE, 0);
    if (page != null) {
      DamagedState.loading(() -> transfer(Transfer.loader(page)));
    }
  }

  /** The number of the plan that a decision makes for a round. */
  public long numberOf(long round, long block) {
    return calendar == null ? block : round;
  }

  /**
   * Draws whether a plan is held out. A period that is planned again keeps its first draw, unless a
   * pause or a revision takes it out of the measurement.
   *
   * @param index the index of the draw, where there is no calendar
   */
  public boolean draw(long number, long index, boolean isPaused) {
    PlayedPlan plan = plans.get(number);
    if (plan == null) {
      plan = drawn(calendar == null ? index : number);
      plans.put(number, plan);
    }
    plan.shadow = spec.guard().shadow();
    if (isPaused || plan.shadow || spec.guard().holdout() == 0) {
      plan.chance = 0;
      plan.heldOut = false;
    }
    latest = number;
    changed = true;
    return plan.heldOut;
  }

  private PlayedPlan drawn(long index) {
    Long from = spec.guard().holdoutFrom();
    PlayedPlan plan = new PlayedPlan();
    plan.chance = from == null || index >= from ? spec.guard().holdout() : 0;
    plan.heldOut = draws.uniform(index) < plan.chance;
    return plan;
  }

  public boolean isHeldOut(long number) {
    PlayedPlan plan = plans.get(number);
    return plan != null && plan.heldOut;
  }

  /** The number of the plan that was made last. */
  public long latest() {
    return latest;
  }

  /** The start under a round's limits. Callers must not change it. */
  public double[] start(Spec limited) {
    return fixed.start(limited);
  }

  /** What a holdout round publishes: the start, with the learner's own plan as a proposal. */
  public PublishedPlans heldOut(PublishedPlans own, Spec limited) {
    double[] start = fixed.start(limited);
    return new PublishedPlans(start.clone(), start.clone(), own.base(), false);
  }

  /**
   * Notes what the curves expect of the plan that was made last.
   *
   * @param net what they say a plan earns in its round, less any charge
   */
  public void expect(PublishedPlans published, Spec limited, ToDoubleFunction<double[]> net) {
    PlayedPlan plan = requireNonNull(plans.get(latest));
    double own = net.applyAsDouble(plan.shadow ? published.proposed() : published.plan());
    double[] start = fixed.start(limited);
    double[] even = fixed.even(limited);
    plan.overEven = own - net.applyAsDouble(even);
    plan.overStart = start == even ? plan.overEven : own - net.applyAsDouble(start);
  }

  /** Notes that a block's plan is published again under a new number, which is not a new draw. */
  public void renumber(long from, long to) {
    PlayedPlan plan = plans.get(from);
    if (calendar == null && plan != null) {
      PlayedPlan again = plan.unreported();
      again.chance = 0;
      plans.put(to, again);
      latest = to;
      changed = true;
    }
  }

  /** Takes the draws before a number from a later state of the same learner, without outcomes. */
  public void copyDraws(OutcomeScore later, long before) {
    for (Map.Entry<Long, PlayedPlan> played : later.plans.headMap(before).entrySet()) {
      PlayedPlan own = plans.get(played.getKey());
      if (own == null ? played.getKey() > latest : own.rounds == 0) {
        plans.put(played.getKey(), played.getValue().unreported());
      }
    }
    changed = true;
  }

  /**
   * Notes that a period was history, and did not play this learner's plan. From {@code
   * guard.holdout_from} on it is taken to have followed the draw, as a run of {@code plan} gave it.
   */
  public void markHistory(long round) {
    if (spec.guard().holdoutFrom() == null || spec.guard().shadow()) {
      plans.remove(round);
    } else {
      plans.put(round, drawn(round));
    }
    changed = true;
  }

  /** Adds what one round of a block's plan earned, less any charge. */
  public void add(long block, double earned) {
    PlayedPlan plan = plans.get(block);
    if (plan != null && Math.abs(earned) < HUGE) {
      plan.rounds++;
      plan.earned += earned;
      changed = true;
    }
  }

  /**
   * Takes all that has been reported of a closed period.
   *
   * @param budgets the plan that was in force
   */
  public void report(long round, Figures figures, double[] budgets) {
    PlayedPlan plan = plans.get(round);
    if (plan == null) {
      return;
    }
    double earned = net(figures, budgets);
    double reported =
        spec.feedback().isOneNumber()
            ? figures.totalTime
            : Arrays.stream(figures.valueTimes).filter(Double::isFinite).max().orElse(Double.NaN);
    plan.rounds = Math.abs(earned) < HUGE ? 1 : 0;
    plan.earned = earned;
    plan.isYoung = spec.replacesReports() && ages.of(round, (long) reported) < ages.mature();
    changed = true;
  }

  /** A round's outcome less the charge on what it spent; NaN if no outcome has been reported. */
  public double net(Figures figures, double[] budgets) {
    boolean oneNumber = spec.feedback().isOneNumber();
    if (!oneNumber && Arrays.stream(figures.values).allMatch(Double::isNaN)) {
      return Double.NaN;
    }
    double earned = oneNumber ? figures.total : 0;
    double[] charge = spec.charge();
    for (int i = 0; i < budgets.length; i++) {
      boolean hasOutcome = !Double.isNaN(figures.values[i]);
      earned += hasOutcome && !oneNumber ? figures.values[i] : 0;
      if (charge[i] != 0 && (oneNumber || hasOutcome || !Double.isNaN(figures.spent[i]))) {
        earned -= charge[i] * Vectors.clamp(figures.used(i, budgets), 0, HUGE);
      }
    }
    return earned;
  }

  /** Adds up the plans that can no longer be reported, when this is the present plan's number. */
  public void settle(long present) {
    int late = spec.algorithm().lateBlocks();
    if (calendar == null) {
      late =
          spec.lead()
              + (spec.guard().holdout() > 0 ? late : Math.min(late, LATE_BLOCKS_WITHOUT_HOLDOUT));
    }
    settleBefore(present - late, present);
  }

  private void settleBefore(long number, long present) {
    while (!plans.isEmpty() && plans.firstKey() < number) {
      neverFinal += count(requireNonNull(plans.pollFirstEntry()), present, settled, settledModel);
      changed = true;
    }
  }

  /** Adds up every plan, before a revision numbers them in another way. */
  public void settleAll(long present) {
    settleBefore(present, present);
    plans.clear();
    settled.forgetBaseline();
    latest = 0;
    changed = true;
  }

  /** Adds a plan if its outcome is final. Returns 1 if it is old enough and yet is not, else 0. */
  private int count(
      Map.Entry<Long, PlayedPlan> entry, long present, HoldoutEstimate estimate, Tally model) {
    PlayedPlan plan = entry.getValue();
    boolean isGrowing =
        calendar != null
            && ages.mature() > 0
            && ages.of(entry.getKey(), calendar.startOf(present)) < ages.mature();
    if (plan.rounds == 0 || (isGrowing && (plan.isYoung || !spec.replacesReports()))) {
      return 0;
    }
    if (plan.isYoung) {
      return isOverdue(entry.getKey(), present) ? 1 : 0;
    }
    int phases = phases();
    estimate.add(plan, Math.floorMod(entry.getKey(), phases), phases);
    model.add(plan.modelled());
    return 0;
  }

  /** A round's last report is given one more period to arrive. */
  private boolean isOverdue(long round, long present) {
    return calendar != null && ages.of(round, calendar.startOf(present - 1)) == ages.mature();
  }

  private int phases() {
    ChronoUnit unit = calendar == null ? null : calendar.unit();
    return unit == ChronoUnit.HOURS ? Baseline.MAX_PHASES : unit == ChronoUnit.DAYS ? 7 : 1;
  }

  /** The gain of the plans before the present one, or null until one of them has been scored. */
  public @Nullable Gain gain(long present) {
    HoldoutEstimate estimate = settled.copy();
    Tally model = settledModel.copy();
    long young = neverFinal;
    for (Map.Entry<Long, PlayedPlan> entry : plans.headMap(present).entrySet()) {
      young += count(entry, present, estimate, model);
    }
    List<String> notes = new ArrayList<>();
    if (young > 0) {
      notes.add(
          "Rounds that were not reported again after reports.matures, and so do not count: "
              + young
              + ".");
    }
    String round = GainText.round(spec);
    Gain measured = estimate.toGain(round, notes.isEmpty() ? null : notes.get(0));
    if (measured != null && spec.guard().holdout() > 0) {
      return measured;
    }
    if (measured != null) {
      notes.add("The holdout has ended, with this result. " + measured.summary());
    } else if (spec.guard().shadow()) {
      notes.add("The gain can be measured only after shadow mode, with guard.holdout.");
    } else {
      notes.add(
          spec.guard().holdout() > 0
              ? "The holdout has yet to count a round."
              : "Set guard.holdout to measure the gain.");
    }
    return model.toGain(Gain.MODEL, 2, round, String.join(" ", notes));
  }

  public long heapBytes() {
    return 800 + 16L * spec.items().size() + 120L * plans.size();
  }

  public void save() {
    if (changed) {
      pages.write(Pages.Kind.OUTCOME_SCORE, 0, Transfer.save(this::transfer));
      changed = false;
    }
  }

  private void transfer(Transfer io) {
    settled.transfer(io);
    settledModel.transfer(io);
    neverFinal = io.whole(neverFinal);
    latest = io.whole(latest);
    List<Long> numbers = new ArrayList<>(plans.keySet());
    io.wholes(numbers);
    numbers.forEach(number -> plans.computeIfAbsent(number, none -> new PlayedPlan()).transfer(io));
  }
}

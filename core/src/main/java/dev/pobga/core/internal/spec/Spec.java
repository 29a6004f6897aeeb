package dev.pobga.core.internal.spec;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.model.ChargedModel;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Quadratic;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.set.AllowedAmounts;
import dev.pobga.core.internal.set.AllowedPlans;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.set.Units;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One allocation problem.
 *
 * @param learner its name
 * @param items what the resource is split over
 * @param set the feasible plans
 * @param spendExactly whether published plans are topped up to the total
 * @param units what published amounts are whole multiples of, if anything
 * @param minIfUsed the least that each item gets unless it gets nothing, in whole units; 0 where
 *     there is no such limit
 * @param model what observations mean, if the spec says
 * @param feedback what the learner is told
 * @param censored whether observations are sales rather than demand
 * @param algorithm how it learns
 * @param guard what bounds the published plans
 * @param network its agents, if it has any
 * @param journal whether all that is applied to it is recorded
 * @param objective what is charged for each unit placed, if anything
 * @param forecast how it anticipates, if it does
 * @param reports how its rounds are reported, if the spec says
 * @param pace its budget for a week, month or quarter, if it has one
 * @param averageReturn the least that reward over spend may be; 0 for no such limit
 */
public record Spec(
    String learner,
    Items items,
    PlanSet set,
    boolean spendExactly,
    @Nullable Units units,
    double[] minIfUsed,
    @Nullable Model model,
    FeedbackKind feedback,
    boolean censored,
    Algorithm algorithm,
    Guard guard,
    @Nullable Network network,
    boolean journal,
    @Nullable Objective objective,
    @Nullable ForecastSettings forecast,
    @Nullable Reports reports,
    @Nullable Pace pace,
    double averageReturn) {

  /** Whether plans are solved directly on averaged curves, and are not POBGA's steps. */
  public boolean solvesCurves() {
    return forecast != null && feedback.isOutcomes();
  }

  /** Whether a later report of a round and item stands in for the earlier one. */
  public boolean replacesReports() {
    return reports != null && reports.replace();
  }

  /** Whether decisions have fields that the first release's lack. */
  public boolean extendsDecisions() {
    return forecast != null || pace != null;
  }

  /** Equal for two specs whose rounds have the same numbers and the same kind of feedback. */
  public String kindOfRounds() {
    Calendar every = algorithm.every();
    return feedback.key() + " " + (every == null ? "events" : every.name());
  }

  /** The limits on published amounts that the convex set does not hold. */
  public AllowedAmounts allowed() {
    return new AllowedAmounts(units, minIfUsed);
  }

  /** The set, where it is known to be a budget whose groups nest and have no floors. */
  public Budget budget() {
    return (Budget) set;
  }

  /** The model, for what the spec's parser allows only where items earn on their own. */
  public Separable separable() {
    return (Separable) requireNonNull(model);
  }

  /** Whether an event means nothing without what was spent, and an absent item is unreported. */
  public boolean needsPairing() {
    return censored || feedback.isOutcomes();
  }

  /** How many more rounds are unknown when a round's plan is fixed. */
  public int lead() {
    return forecast == null ? 0 : forecast.lead();
  }

  /** What one more unit of money must return. */
  public double minReturn() {
    return objective == null ? 0 : objective.minReturn();
  }

  /** What the objective charges for one unit of each item. */
  public double[] charge() {
    return objective == null ? new double[items.size()] : objective.charge();
  }

  /** The model less the objective's charge, which is what a plan is scored by. */
  public RewardModel netModel() {
    return objective == null
        ? requireNonNull(model)
        : new ChargedModel(requireNonNull(model), objective.charge());
  }

  /** Whether a best plan spends all that it can: because it must, or because more never hurts. */
  public boolean spendsAll() {
    return spendExactly
        || (objective == null && averageReturn == 0 && !(model instanceof Quadratic));
  }

  /**
   * This spec for one round, under its limits.
   *
   * @throws InvalidInputException if no plan keeps them
   */
  public Spec limitedTo(RoundLimits limits) {
    if (limits.isEmpty()) {
      return this;
    }
    PlanSet limited = set.limitedTo(allowed().narrow(limits, set));
    if (units != null && !units.suits(limited)) {
      throw new InvalidInputException("an item could have more than 10^9 units. Lower the total.");
    }
    if (allowed().needsSearch(limited)) {
      double[] unused = new AllowedPlans(limited, allowed()).any();
    }
    // In shadow mode the start is what is published, so it has to keep the limits too.
    double[] start = algorithm.start();
    return with(
        learner,
        limited,
        guard.shadow() ? algorithm.startingAt(limited.scaleInto(start, spendExactly)) : algorithm,
        network);
  }

  /** This spec for a learner with no neighbours. */
  public Spec alone() {
    return with(learner, set, algorithm, null);
  }

  /** This spec for a learner of another name. */
  public Spec named(String name) {
    return with(name, set, algorithm, network);
  }

  private Spec with(String name, PlanSet plans, Algorithm settings, @Nullable Network agents) {
    return new Spec(
        name,
        items,
        plans,
        spendExactly,
        units,
        minIfUsed,
        model,
        feedback,
        censored,
        settings,
        guard,
        agents,
        journal,
        objective,
        forecast,
        reports,
        pace,
        averageReturn);
  }

  /** The learner's key, or each of its agents'. */
  public List<String> keys() {
    return network == null ? List.of(learner) : keysOf(network.graph().agents().names());
  }

  /** The keys that this deployment runs. */
  public List<String> localKeys() {
    return network == null ? List.of(learner) : keysOf(network.localAgents());
  }

  private List<String> keysOf(List<String> agents) {
    return agents.stream().map(agent -> Network.key(learner, agent)).toList();
  }
}

package dev.pobga.core.internal.spec;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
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
 * @param model what observations mean, if the spec says
 * @param feedback what the learner is told
 * @param censored whether observations are sales rather than demand
 * @param algorithm how it learns
 * @param guard what bounds the published plans
 * @param network its agents, if it has any
 * @param journal whether all that is applied to it is recorded
 */
public record Spec(
    String learner,
    Items items,
    PlanSet set,
    boolean spendExactly,
    @Nullable Units units,
    @Nullable Model model,
    FeedbackKind feedback,
    boolean censored,
    Algorithm algorithm,
    Guard guard,
    @Nullable Network network,
    boolean journal) {

  /** The set, for what the spec's parser allows only on a budget with nested groups. */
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

  /** This spec for a learner with no neighbours. */
  public Spec alone() {
    return new Spec(
        learner,
        items,
        set,
        spendExactly,
        units,
        model,
        feedback,
        censored,
        algorithm,
        guard,
        null,
        journal);
  }

  /** This spec for a learner of another name. */
  public Spec named(String name) {
    return new Spec(
        name,
        items,
        set,
        spendExactly,
        units,
        model,
        feedback,
        censored,
        algorithm,
        guard,
        network,
        journal);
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

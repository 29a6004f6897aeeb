package dev.pobga.replay.internal.plan;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Objective;
import dev.pobga.core.internal.spec.Pace;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How much a decision places under its spec, and why it places no more. */
public final class Spending {
  /** A unit that earns less than this share of what the best one does is taken to earn nothing. */
  private static final double NEGLIGIBLE = 0.05;

  /** A unit that returns this many times {@code min_return} is held back by something else. */
  private static final double CLEARLY_MORE = 1.1;

  private static final String AT_TOTAL = "the plan stops just short of the total";

  private final Spec spec;
  private final PublishedDecision decision;
  private final Set<String> binding;
  private final double[] amounts;
  private final double[] marginal;

  /** The decision must be for the spec's items. */
  public Spending(Spec spec, PublishedDecision decision) {
    this.spec = spec;
    this.decision = decision;
    binding = new HashSet<>(decision.binding());
    amounts = spec.items().inOrder(decision.amounts());
    marginal = spec.items().inOrder(decision.marginal());
  }

  /** The money that the plan places. */
  public double placed() {
    return Vectors.dot(spec.set().cost(), amounts);
  }

  /** Why the plan places no more, as a clause; null if it places all that one round may. */
  public @Nullable String whyUnspent() {
    Pace pace = spec.pace();
    if (pace != null && binding.contains("pace") && !spec.guard().shadow()) {
      return "more would use up the " + pace.per().key() + "'s budget too soon (pace.total)";
    }
    if (decision.unspent() == 0) {
      return null;
    }
    if (spec.guard().shadow()
        || binding.contains("holdout")
        || (decision.curves() != null && decision.curves().isEmpty())) {
      return "the starting plan leaves it";
    }
    if (binding.contains("average_return")) {
      return "more would bring the average return below the "
          + Text.number(spec.averageReturn())
          + " that objective.average_return asks for";
    }
    int[] withRoom = items().filter(i -> !binds("max", i) && !binds("ceiling", i)).toArray();
    if (withRoom.length == 0) {
      return items().allMatch(i -> binds("max", i))
          ? "every item is at its max"
          : items().allMatch(i -> binds("ceiling", i))
              ? "no item has been able to spend more"
              : "every item is at its max, or has not been able to spend more";
    }
    Units units = spec.units();
    if (units != null
        && IntStream.of(withRoom)
            .allMatch(i -> decision.unspent() < units.size(i) * spec.set().cost()[i])) {
      return "it is less than one whole unit (set.unit)";
    }
    if (!spec.spendsAll() && spec.solvesCurves() && binding.contains("total")) {
      return AT_TOTAL;
    }
    Objective objective = spec.objective();
    if (objective != null && !spec.spendExactly() && !wouldPayMore(objective, withRoom)) {
      return "more would not earn " + charges(objective) + atCeilings();
    }
    if (binding.contains("total")) {
      return AT_TOTAL + ". 'set.spend: exactly' places all of it";
    }
    if (binding.stream()
        .anyMatch(limit -> !ItemLimits.isOfAnItem(limit) && !limit.startsWith("group_min:"))) {
      return "the set's other limits are reached first";
    }
    return whyNoItemGetsMore(withRoom);
  }

  /**
   * Only a solved plan is settled enough for its slopes to tell. They say nothing of an item that
   * {@code min_if_used} keeps off.
   */
  private boolean wouldPayMore(Objective objective, int[] withRoom) {
    return spec.solvesCurves()
        && IntStream.of(withRoom)
            .filter(i -> amounts[i] > 0 || spec.minIfUsed()[i] == 0)
            .anyMatch(i -> marginal[i] > CLEARLY_MORE * objective.charge()[i]);
  }

  private String atCeilings() {
    List<String> names =
        items().filter(i -> binds("ceiling", i)).mapToObj(spec.items()::name).toList();
    return names.isEmpty() ? "" : ", except in " + Text.list(names) + ", which cannot spend more";
  }

  private String whyNoItemGetsMore(int[] withRoom) {
    double most = IntStream.of(withRoom).mapToDouble(i -> marginal[i]).max().orElse(0);
    String cure = spec.spendsAll() ? ". 'set.spend: exactly' places it anyway" : "";
    if (most <= NEGLIGIBLE * Arrays.stream(marginal).max().orElse(0)) {
      return "no item that has room is expected to earn from more" + cure;
    }
    return Double.isFinite(spec.guard().maxChange())
        ? "guard.max_change limits how far the plan moves at once"
        : "the learner has seen little gain from placing more" + cure;
  }

  private IntStream items() {
    return IntStream.range(0, spec.items().size());
  }

  private boolean binds(String limit, int item) {
    return binding.contains(limit + ":" + spec.items().name(item));
  }

  private static String charges(Objective objective) {
    String minReturn =
        "the " + Text.number(objective.minReturn()) + " that objective.min_return asks for";
    String leftovers = "what its leftovers are expected to cost (objective.leftover_cost)";
    if (Vectors.sum(objective.leftoverCost()) == 0) {
      return minReturn;
    }
    return objective.minReturn() == 0 ? leftovers : minReturn + " on top of " + leftovers;
  }
}

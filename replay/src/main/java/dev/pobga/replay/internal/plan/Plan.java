package dev.pobga.replay.internal.plan;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Objective;
import dev.pobga.core.internal.spec.Spec;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A learner's decision for a round after its log.
 *
 * @param value the learner's value of {@code log.learner}, or null for a plain spec
 * @param rounds how many rounds its log has
 * @param lastRound the number of the last of them; under a calendar, its {@link Calendar#index}
 * @param round the number of the round that the decision is for
 */
public record Plan(
    @Nullable String value, Spec spec, Decision decision, long rounds, long lastRound, long round) {
  /** A unit that earns less than this share of what the best one does is taken to earn nothing. */
  private static final double NEGLIGIBLE = 0.05;

  /** The period that the plan is for as people write it, or null if there is no calendar. */
  public @Nullable String period() {
    Calendar calendar = spec.algorithm().every();
    return calendar == null ? null : calendar.label(calendar.startOf(round));
  }

  /** The money that the plan places. */
  public double placed() {
    return Vectors.dot(spec.set().cost(), decision.amounts());
  }

  /** Why some of the total is left, as a clause; null if none is. */
  public @Nullable String whyUnspent() {
    Explanation explanation = decision.explanation();
    if (explanation.unspent() == 0) {
      return null;
    }
    int[] uncapped =
        IntStream.range(0, spec.items().size())
            .filter(i -> !explanation.binding().contains("max:" + spec.items().name(i)))
            .toArray();
    Objective objective = spec.objective();
    if (spec.guard().shadow()) {
      return "the starting plan leaves it";
    }
    if (uncapped.length == 0) {
      return "every item is at its max";
    }
    Units units = spec.units();
    if (units != null
        && IntStream.of(uncapped)
            .allMatch(i -> explanation.unspent() < units.size() * spec.set().cost()[i])) {
      return "it is less than one whole unit (set.unit)";
    }
    if (objective != null && !spec.spendExactly()) {
      return "more would not earn " + charges(objective);
    }
    if (explanation.binding().contains("total")) {
      return "the plan stops just short of the total. 'set.spend: exactly' places all of it";
    }
    if (explanation.binding().stream().anyMatch(limit -> !limit.matches("(?s)m(in|ax):.*"))) {
      return "the set's other limits are reached first";
    }
    double most =
        IntStream.of(uncapped).mapToDouble(i -> explanation.marginal()[i]).max().orElse(0);
    double best =
        IntStream.range(0, spec.items().size())
            .mapToDouble(i -> explanation.marginal()[i])
            .max()
            .orElse(0);
    if (most <= NEGLIGIBLE * best) {
      return "no item that has room is expected to earn from more. 'set.spend: exactly' places it"
          + " anyway";
    }
    return Double.isFinite(spec.guard().maxChange())
        ? "guard.max_change limits how far the plan moves at once"
        : "the learner has seen little gain from placing more. 'set.spend: exactly' places it"
            + " anyway";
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

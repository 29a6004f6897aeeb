package dev.pobga.replay.internal.sweep;

import dev.pobga.spec.internal.Setting;
import java.util.List;

/**
 * How one point of a sweep did. In a network, each reward is the worst agent's over that part.
 *
 * @param settings the point
 * @param budget its set's total
 * @param rounds the rounds that were played
 * @param first the reward on the log's first half
 * @param rest the reward on the rest
 * @param reward the reward on the whole log
 * @param bestFixed what the best fixed plan earns on the whole log; NaN if there is none
 * @param even what the even split earns there
 * @param modelBased whether the rewards come from fitted curves
 * @param tuned whether a rival's step was tuned on the whole log
 */
public record Trial(
    List<Setting> settings,
    double budget,
    long rounds,
    double first,
    double rest,
    double reward,
    double bestFixed,
    double even,
    boolean modelBased,
    boolean tuned) {

  static final String BUDGET = "set.total";

  /** Keys that change the budget, the rounds or what a reward means. */
  private static final List<String> TERMS =
      List.of(
          BUDGET,
          "set.cost",
          "items",
          "reward",
          "objective",
          "forecast.lead",
          "log",
          "algorithm.every",
          "algorithm.timezone",
          "network.agents");

  /** The settings under which trials must agree for their rewards to be ranked. */
  List<Setting> terms() {
    return settings.stream().filter(Trial::isTerm).toList();
  }

  /** The settings that compete. */
  List<Setting> choices() {
    return settings.stream().filter(setting -> !isTerm(setting)).toList();
  }

  public List<Setting> besidesBudget() {
    return settings.stream().filter(setting -> !setting.key().equals(BUDGET)).toList();
  }

  /** The sum with another learner's trial of the same point. */
  Trial plus(Trial other) {
    return new Trial(
        settings,
        budget + other.budget,
        rounds + other.rounds,
        first + other.first,
        rest + other.rest,
        reward + other.reward,
        bestFixed + other.bestFixed,
        even + other.even,
        modelBased,
        tuned);
  }

  private static boolean isTerm(Setting setting) {
    String key = setting.key();
    return !key.equals("reward.censored")
        && !key.equals("algorithm")
        && !key.equals("forecast")
        && TERMS.stream().anyMatch(term -> Grid.within(key, term) || Grid.within(term, key));
  }
}

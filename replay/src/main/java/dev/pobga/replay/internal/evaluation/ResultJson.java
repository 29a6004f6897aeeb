package dev.pobga.replay.internal.evaluation;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.AgentResult;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.FittedModel;
import dev.pobga.replay.internal.LearnerResult;
import dev.pobga.replay.internal.Policy;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.report.Gain;
import dev.pobga.replay.internal.report.Report;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.replay.internal.sweep.Trial;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON of {@code pobga replay} and {@code pobga demo}. NaN is written as null. */
public final class ResultJson {
  private ResultJson() {}

  /**
   * Prints one line. A template has a single learner's fields for its sums, and then each learner.
   */
  public static void print(Evaluation evaluation, PrintWriter out) {
    Map<String, @Nullable Object> json = results(evaluation.results());
    if (evaluation.report() != null) {
      json.put("report", report(evaluation.report()));
    }
    if (evaluation.sweep() != null) {
      json.put("sweep", sweep(evaluation.sweep()));
    }
    String text = Json.write(json);
    out.append(text, 0, text.length() - 1);
    List<LearnerResult> learners = evaluation.learners();
    for (int i = 0; i < learners.size(); i++) {
      out.append(i == 0 ? ",\"learners\":[" : ",").append(learners.get(i).json());
    }
    out.println(learners.isEmpty() ? "}" : "]}");
  }

  /** One of a template's learners, with its value of {@code log.learner}. */
  static String ofLearner(String value, List<Result> results) {
    Map<String, @Nullable Object> json = Json.object("learner", null, "value", value);
    json.putAll(results(results));
    return Json.write(json);
  }

  /** The demo's score, in the few fields of a replay that it has. */
  public static String ofDemo(Spec spec, long blocks, double reward, Baselines baselines) {
    return Json.write(
        Json.object(
            "learner", spec.learner(),
            "rounds", blocks * spec.algorithm().block() * spec.keys().size(),
            "best_fixed", bestFixed(baselines, spec),
            "even", score(baselines, baselines.even()),
            "results",
                List.of(
                    Json.object(
                        "name",
                        RivalName.POBGA,
                        "reward",
                        reward,
                        "share",
                        baselines.share(reward),
                        "blocks",
                        blocks))));
  }

  private static Map<String, @Nullable Object> results(List<Result> results) {
    Result own = results.get(0);
    Baselines baselines = own.baselines();
    Map<String, @Nullable Object> json =
        Json.object(
            "learner", own.spec().learner(),
            "rounds", own.rounds(),
            "items", own.spec().items().size(),
            "skipped_rows", own.skippedRows(),
            "best_fixed", baselines == null ? null : bestFixed(baselines, own.spec()),
            "even", baselines == null ? null : score(baselines, baselines.even()),
            "start", baselines == null ? null : score(baselines, baselines.start()),
            "verdict", own.verdict(),
            "results", results.stream().map(ResultJson::algorithm).toList(),
            "model_based", own.modelBased(),
            "fit", own.fitted() == null ? null : fit(own, own.fitted()),
            "note", own.note());
    if (baselines != null && baselines.hasForesight()) {
      json.put("foresight", score(baselines, baselines.foresight()));
    }
    return json;
  }

  private static @Nullable Object bestFixed(Baselines best, Spec spec) {
    return !best.hasBestFixed()
        ? null
        : Json.object(
            "reward", best.reward(),
            "upper_bound", best.upperBound(),
            "plan", spec.items().label(best.plan()));
  }

  private static Object score(Baselines baselines, double reward) {
    return Json.object("reward", reward, "share", baselines.share(reward));
  }

  private static Object algorithm(Result result) {
    Policy policy = result.policy();
    Map<String, @Nullable Object> json =
        agent(result, policy.name(), result.worst(), result.counts());
    if (!Double.isNaN(result.loss())) {
      json.put("loss", result.loss());
    }
    json.put("projections", policy.projections());
    json.put("tuned_step", policy.step());
    json.put("note", policy.note());
    json.put("seconds", result.seconds());
    Network network = result.spec().network();
    if (network != null) {
      json.put("beta", network.graph().beta());
      json.put(
          "agents",
          result.agents().stream()
              .map(each -> agent(result, Network.agentOf(each.key()), each, each.counts()))
              .toList());
    }
    return json;
  }

  private static Map<String, @Nullable Object> agent(
      Result result, String name, AgentResult agent, LearnerCounts counts) {
    Baselines baselines = result.baselines();
    double best = baselines == null ? Double.NaN : baselines.reward();
    return Json.object(
        "name", name,
        "reward", agent.reward(),
        "share", baselines == null ? null : baselines.share(agent.reward()),
        "regret", best - agent.reward(),
        "alpha_regret", Boosting.ALPHA * best - agent.reward(),
        "blocks", agent.blocks(),
        "gradients", counts.used(),
        "oracle_calls", counts.oracleCalls(),
        "messages", counts.messages(),
        "clipped", counts.clipped(),
        "cut_short", counts.cutShort(),
        "next_plan", result.spec().items().label(agent.nextPlan()));
  }

  private static Object fit(Result result, FittedModel fitted) {
    double[] typical = Arrays.stream(fitted.mostLogged()).map(most -> most / 2).toArray();
    // Records would write these, but a small replay should not have to load it.
    Map<String, Object> curves = new LinkedHashMap<>();
    Status.Curve.byItem(fitted.curves()::at, result.spec().items(), typical)
        .forEach(
            (item, curve) ->
                curves.put(
                    item, Json.object("amounts", curve.amounts(), "rewards", curve.rewards())));
    double roundsEach = result.rounds() / (double) result.agents().size();
    return Json.object(
        "held_out_rounds", fitted.heldOut().rounds(),
        "held_out_r2", fitted.heldOut().explained(),
        "held_out_error", fitted.heldOut().error(),
        "held_out_error_of_mean", fitted.heldOut().errorOfMean(),
        "baseline", fitted.baseline(),
        "logged_reward", fitted.loggedReward() * roundsEach,
        "logged_cost", fitted.loggedCost(),
        "curves", curves);
  }

  private static Object report(Report report) {
    return Json.object(
        "verdict", report.verdict(),
        "gains", report.gains().stream().map(ResultJson::gain).toList(),
        "notes", report.notes(),
        "log_sha256", report.origin().hash().sha256(),
        "hash_of", report.origin().hash().ofRounds() ? "rounds" : "bytes",
        "version", report.origin().version(),
        "jvm", Report.Origin.jvm(),
        "headline", report.lead(),
        "apply", report.commands().shadow());
  }

  private static Object gain(Gain gain) {
    return Json.object(
        "against", gain.against(),
        "reward", gain.reward(),
        "gain", gain.gain(),
        "relative", gain.reward() > 0 ? gain.gain() / gain.reward() : null,
        "low", gain.low(),
        "high", gain.high(),
        "finding", gain.finding());
  }

  private static Object sweep(SweepResult sweep) {
    List<Trial> winners = sweep.winners();
    return Json.object(
        "keys", sweep.keys(),
        "trials", sweep.trials().stream().map(t -> trial(sweep, t, winners.contains(t))).toList(),
        "findings", sweep.findings());
  }

  private static Object trial(SweepResult sweep, Trial trial, boolean won) {
    Map<String, String> values = new LinkedHashMap<>();
    trial.settings().forEach(setting -> values.put(setting.key(), setting.value()));
    return Json.object(
        "values", values,
        "rounds", trial.rounds(),
        "first_half", trial.first(),
        "rest", trial.rest(),
        "reward", trial.reward(),
        "best_fixed", trial.bestFixed(),
        "even", trial.even(),
        "per_extra_unit", sweep.sweepsBudget() ? sweep.returnOnBudget(trial) : null,
        "winner", won);
  }
}

package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.TemplateResult;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a report shows.
 *
 * @param learner whose it is
 * @param summary the size of the replay, in a line
 * @param scores null if the log cannot be scored
 * @param lowerBounds whether the rewards are lower bounds
 * @param plans one learner's plans, if the report is of one
 * @param results each algorithm's result, the spec's own first; may be empty
 * @param members the learners, if the report is of a template
 * @param sweep the sweep, if there was one
 * @param notes what a reader must know before trusting the figures
 * @param origin what it was made from
 */
public record Report(
    String learner,
    String summary,
    @Nullable Scores scores,
    boolean lowerBounds,
    @Nullable PlanHistory plans,
    List<Result> results,
    List<TemplateResult.Member> members,
    @Nullable SweepResult sweep,
    List<String> notes,
    Origin origin) {

  /**
   * What a report was made from.
   *
   * @param spec the spec's text
   * @param log the log's name
   * @param hash the log's hash
   * @param history the log that was learnt from first, if any
   * @param version the program's
   */
  public record Origin(
      String spec, String log, LogInput.Hash hash, @Nullable String history, String version) {

    static String jvm() {
      return System.getProperty("java.vm.name") + " " + Runtime.version();
    }
  }

  List<Gain> gains() {
    return scores == null ? List.of() : scores.gains();
  }

  /** The gain or loss against each baseline, in one sentence. */
  public String verdict() {
    if (scores == null) {
      return "This log cannot say whether the plans would have gained or lost: it holds the"
          + " feedback itself, and not what other plans would have earned.";
    }
    List<String> clauses = new ArrayList<>();
    for (Gain gain : headline()) {
      boolean both = gain.against().equals(RivalName.START.key()) && scores.startsEven();
      clauses.add(
          gain.clause(Gain.title(gain.against()) + (both ? ", which is the even split" : "")));
    }
    String last = clauses.remove(clauses.size() - 1);
    String opening =
        scores.modelBased()
            ? "On curves fitted to this log, and not in fact, "
            : lowerBounds ? "Counting only the sales in the log, " : "";
    boolean brief = !scores.modelBased() && scores.buckets().count() < Bootstrap.SHORTEST;
    return "%s%s earned %s%s%s."
        .formatted(
            opening,
            scores.own(),
            clauses.isEmpty() ? "" : String.join(", ", clauses) + ", and ",
            last,
            brief ? ", on a log too short to rule out chance" : "");
  }

  /** The gains over the baselines, with the even split left out where it is today's plan. */
  List<Gain> headline() {
    List<Gain> gains = new ArrayList<>(gains().stream().filter(Gain::isBaseline).toList());
    if (scores != null && scores.startsEven() && !scores.own().equals(RivalName.START.key())) {
      gains.removeIf(gain -> gain.against().equals(RivalName.EVEN.key()));
    }
    return gains;
  }

  public String toHtml() {
    return Page.of(this);
  }

  public Map<String, @Nullable Object> toJson() {
    return Json.object(
        "verdict", verdict(),
        "gains", gains().stream().map(Gain::toJson).toList(),
        "notes", notes,
        "log_sha256", origin.hash().sha256(),
        "hash_of", origin.hash().ofRounds() ? "rounds" : "bytes",
        "version", origin.version(),
        "jvm", Origin.jvm());
  }
}

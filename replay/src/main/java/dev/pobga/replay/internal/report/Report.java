package dev.pobga.replay.internal.report;

import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.FittedModel;
import dev.pobga.replay.internal.LearnerResult;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalName;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a report shows.
 *
 * @param scores null if the log cannot be scored
 * @param lowerBounds whether the rewards are lower bounds
 * @param plans one learner's plans, if the report is of one
 * @param results each algorithm's result, the spec's own first
 * @param learners the learners, if the report is of a template
 * @param sweep the sweep, if there was one
 * @param remarks what the recorder said of the scores
 * @param warnings what the user was warned of, which a reader should know too
 * @param origin what it was made from
 */
public record Report(
    @Nullable Scores scores,
    boolean lowerBounds,
    @Nullable PlanHistory plans,
    List<Result> results,
    List<LearnerResult> learners,
    @Nullable SweepResult sweep,
    List<String> remarks,
    List<String> warnings,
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

    public static String jvm() {
      return System.getProperty("java.vm.name") + " " + Runtime.version();
    }
  }

  /** The size of the replay, in a line. */
  String summary() {
    Result own = results.get(0);
    String rounds = Figures.count(own.rounds(), "round");
    if (!learners.isEmpty()) {
      return Figures.count(learners.size(), "learner") + ", with " + rounds + " in all";
    }
    return rounds
        + " in "
        + Figures.count(own.worst().blocks(), "block")
        + ", "
        + Figures.count(own.spec().items().size(), "item")
        + (own.spec().network() == null
            ? ""
            : ", the worst of " + Figures.count(own.agents().size(), "agent"))
        + (own.skippedRows() == 0
            ? ""
            : ", " + Figures.count(own.skippedRows(), "row") + " skipped");
  }

  /** What a reader must know before trusting the figures. */
  public List<String> notes() {
    Result own = results.get(0);
    Set<String> notes = new LinkedHashSet<>();
    if (own.note() != null) {
      notes.add(own.note());
    }
    FittedModel fitted = own.fitted();
    if (fitted != null) {
      notes.addAll(fitted.describe(own.spec().items(), own.worst().nextPlan()));
      notes.add(fitted.describeLogged((double) own.rounds() / own.agents().size()));
      notes.add(
          "No interval is given: the doubt lies in the curves, and resampling cannot show it.");
    }
    notes.addAll(remarks);
    if (!learners.isEmpty()) {
      notes.add(
          "Rewards are summed over the learners, taking each one's nth round together. --plans"
              + " gives their plans.");
    } else if (scores != null && scores.startsEven()) {
      notes.add(
          "Today's plan is the spec's algorithm.start, here the even split. If you use another plan"
              + " today, give it there.");
    }
    if (own.policy().isTuned()) {
      notes.add(own.policy().name() + "'s step was tuned on this same log, which flatters it.");
    }
    notes.addAll(warnings);
    return List.copyOf(notes);
  }

  public List<Gain> gains() {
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
}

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
 * @param hasStart whether the spec gives today's plan, as {@code algorithm.start}
 * @param earnings a sentence that says what rewards are counted in
 * @param dates null if the rounds have none
 * @param next the plans that follow the log
 * @param commands what takes the spec live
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
    Origin origin,
    boolean hasStart,
    String earnings,
    @Nullable RoundDates dates,
    NextPlans next,
    Commands commands) {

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
    String span = dates == null ? "" : ", " + dates.span();
    if (!learners.isEmpty()) {
      return Figures.count(learners.size(), "learner") + ", with " + rounds + " in all" + span;
    }
    return rounds
        + span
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
      notes.add("Earnings are summed over the learners, taking each one's nth round together.");
    }
    if (scores != null && !hasStart) {
      notes.add(
          "The spec does not say what plan you use now. To compare with it, give it as"
              + " algorithm.start.");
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
      clauses.add(gain.clause(title(gain.against()) + (both ? ", which is the even split" : "")));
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

  /** The gain over the plan that the reader has now, in a plain sentence. */
  public String lead() {
    return Headline.of(this);
  }

  /** The gains over the baselines that are shown. */
  List<Gain> headline() {
    return gains().stream().filter(gain -> gain.isBaseline() && shows(gain.against())).toList();
  }

  /**
   * Where the start is the even split only one of them is shown, and it is the start only if the
   * spec gave one.
   */
  boolean shows(String name) {
    String start = RivalName.START.key();
    String even = RivalName.EVEN.key();
    return scores == null
        || !scores.startsEven()
        || List.of(start, even).contains(scores.own())
        || !name.equals(hasStart ? even : start);
  }

  /** What a sentence calls a way of planning. */
  String title(String name) {
    return switch (name) {
      case "start" -> hasStart ? "today's plan" : "the starting plan";
      case "even" -> "the even split";
      case "rolling" -> "a rolling optimiser";
      case "seasonal" -> "a seasonal optimiser";
      default -> name;
    };
  }

  /** The same for a legend or a table. */
  String label(String name) {
    return title(name).replaceFirst("^(the|a) ", "");
  }

  public String toHtml() {
    return Page.of(this);
  }
}

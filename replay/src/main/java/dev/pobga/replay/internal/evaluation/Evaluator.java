package dev.pobga.replay.internal.evaluation;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.LearnerResult;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.report.Commands;
import dev.pobga.replay.internal.report.PlanHistory;
import dev.pobga.replay.internal.report.Recorder;
import dev.pobga.replay.internal.report.Report;
import dev.pobga.replay.internal.report.Scores;
import dev.pobga.replay.internal.rival.Comparison;
import dev.pobga.replay.internal.sweep.Sweep;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.SpecSource;
import dev.pobga.spec.internal.Template;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replays each learner exactly as if its rows were a log of their own, and sums the results. */
public final class Evaluator {
  private record Played(
      List<Result> results,
      @Nullable String json,
      PlansFile.@Nullable Part plans,
      @Nullable Scores scores) {}

  private final Evaluation.Request request;
  private final Evaluation.Runner runner;
  private final Progress progress;
  private final Set<String> warned = new LinkedHashSet<>();
  private final Consumer<String> warnings;
  private final RivalChoice choice;
  private final Comparison comparison;
  private final List<LearnerResult> learnerResults = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private List<Result> results = List.of();
  private @Nullable Buckets buckets;
  private @Nullable Scores scores;
  private @Nullable PlanHistory planHistory;

  public Evaluator(
      Evaluation.Request request,
      Evaluation.Runner runner,
      Progress progress,
      Consumer<String> warnings) {
    this.request = request;
    this.runner = runner;
    this.progress = progress;
    this.warnings = warnings.andThen(warned::add);
    if (request.history() != null && !request.compare().isEmpty()) {
      this.warnings.accept("only pobga learns from --history; rivals start afresh.");
    }
    choice = RivalChoice.of(request.spec());
    comparison = new Comparison(choice, request.compare());
  }

  /** Does the work, once. */
  public Evaluation run() {
    Sweep sweep =
        request.grid().isEmpty()
            ? null
            : new Sweep(request.grid(), request.spec(), request.log(), request.history());
    SpecFile spec = Replay.specOf(choice.rest());
    progress.begin("Reading the log", Progress.UNKNOWN);
    try (Learners learners = request.log().open(spec, Template.isOne(spec), warnings)) {
      buckets = request.report() != null ? Recorder.buckets(learners) : null;
      // What is wrong even with every item is the template's mistake, not one learner's.
      Spec whole =
          learners instanceof Playback one
              ? one.spec()
              : spec.withItems(learners.items()).resolve();
      comparison.check(whole);
      if (!request.json() || request.report() != null) {
        comparison.addUsualRivals(whole, learners.amounts(), warnings);
      }
      if (sweep != null && learners instanceof Playback one) {
        sweep.check(one);
      }
      playAll(learners, whole);
      request.log().warnOfUnusedOutlooks(warnings);
      SweepResult swept = sweep == null ? null : sweep.run(learners, progress, warnings);
      Evaluation.ReportRequest wanted = request.report();
      return new Evaluation(
          results, learnerResults, swept, wanted == null ? null : report(wanted, learners, swept));
    }
  }

  private void playAll(Learners learners, Spec whole) {
    TemplatePlayback template = learners instanceof TemplatePlayback many ? many : null;
    ResultSums sums = new ResultSums(whole, template == null ? 0 : template.unassignedRows());
    try (TemplatePlayback history = openHistory(template);
        PlansFile plans =
            request.plans() == null
                ? null
                : new PlansFile(request.plans(), whole, template != null)) {
      if (template != null) {
        progress.begin("Playing the learners", template.size());
      } else if (buckets != null) {
        planHistory = new PlanHistory(whole, buckets.rounds());
      }
      learners.forEach(
          (learner, own, awaitEarlier) -> {
            Playback playback = learners.play(learner, own).endingInStep(own);
            PlansFile.Part part =
                plans == null ? null : plans.new Part(playback.spec(), awaitEarlier);
            return play(
                playback, template == null ? null : template.value(learner), history, part, own);
          },
          played -> {
            if (played.plans != null) {
              played.plans.flush();
            }
            if (played.scores != null) {
              scores = scores == null ? played.scores : scores.plus(played.scores);
            }
            results = played.results;
            if (template != null) {
              sums.add(played.results);
              learnerResults.add(LearnerResult.of(played.results.get(0), played.json));
              progress.advance(1);
            }
          },
          warnings);
    }
    if (template != null) {
      results = sums.results();
    }
  }

  /** A template's history is read once for all its learners. */
  private @Nullable TemplatePlayback openHistory(@Nullable TemplatePlayback template) {
    if (template == null || request.history() == null) {
      return null;
    }
    LogFiles log = request.history();
    SpecFile file = Replay.forHistory(template.template().file());
    SpecFile spec = template.log().hasOwnItems() ? file : file.withItems(template.items());
    TemplatePlayback history =
        TemplatePlayback.open(spec, () -> LogSource.of(spec, log, warnings), warnings);
    request.log().giveOutlooks(history);
    return history;
  }

  /**
   * Plays one learner, on any thread.
   *
   * @param value its value of {@code log.learner}; null for a plain spec
   */
  private Played play(
      Playback playback,
      @Nullable String value,
      @Nullable TemplatePlayback history,
      PlansFile.@Nullable Part part,
      Consumer<String> own) {
    Progress steps = value == null ? progress : Progress.NONE;
    Recorder recorder = buckets == null ? null : new Recorder(playback, choice.window(), buckets);
    PlanSink ownPlans =
        (part == null ? PlanSink.NONE : part)
            .and(planHistory == null ? PlanSink.NONE : planHistory);
    List<Result> played =
        comparison.run(
            playback,
            sink -> runner.run(playback, initialStates(playback, value, history, own), sink),
            name ->
                (recorder == null ? PlanSink.NONE : recorder.sinkFor(name))
                    .and(name.equals(comparison.own()) ? ownPlans : PlanSink.NONE),
            steps,
            own);
    return new Played(
        played,
        value != null && request.json() ? ResultJson.ofLearner(value, played) : null,
        part,
        recorder == null
            ? null
            : recorder.scores(played, steps, value == null ? remarks::add : own));
  }

  private Map<String, byte[]> initialStates(
      Playback playback,
      @Nullable String value,
      @Nullable TemplatePlayback history,
      Consumer<String> own) {
    if (request.history() == null) {
      return Map.of();
    }
    if (history == null || value == null) {
      return Pretraining.before(playback, request.history(), own).initialStates();
    }
    int earlier = history.find(value);
    if (earlier < 0) {
      own.accept("the history has no rows for it, so it starts afresh.");
      return Map.of();
    }
    return Pretraining.of(history.play(earlier, playback.spec().items().names(), own), own)
        .initialStates();
  }

  private Report report(
      Evaluation.ReportRequest wanted, Learners learners, @Nullable SweepResult sweep) {
    if (planHistory != null) {
      planHistory.endBlock();
      if (learners instanceof Playback one && one.isScheduled()) {
        planHistory.endsUnder(one.schedule().play(round -> {}));
      }
    }
    Iterable<Log> parts =
        () -> IntStream.range(0, learners.size()).mapToObj(i -> logOf(learners, i)).iterator();
    Report.Origin origin =
        new Report.Origin(
            SpecSource.text(request.file(), request.spec()),
            request.log().label(),
            request.log().hash(parts),
            request.history() == null ? null : request.history().name(),
            request.version());
    boolean lowerBounds =
        learners instanceof Playback
            ? results.get(0).lowerBounds()
            : request.spec().logIsCensored();
    List<Buckets> plotted = new ArrayList<>(List.of(requireNonNull(buckets)));
    if (planHistory != null) {
      plotted.add(planHistory.buckets());
    }
    // Agents' nth rounds are of one date only if they all have as many.
    boolean inStep =
        results.get(0).spec().network() == null
            || results.get(0).rounds()
                == plotted.get(0).rounds() * results.get(0).agents().size() * learners.size();
    return new Report(
        scores,
        lowerBounds,
        planHistory,
        results,
        learnerResults,
        sweep,
        remarks,
        List.copyOf(warned),
        origin,
        request.spec().has("algorithm.start"),
        ReportInputs.earnings(request.spec()),
        inStep ? ReportInputs.dates(request.spec(), request.log(), learners, plotted) : null,
        ReportInputs.nextPlans(wanted.plan(), learners, progress, warned),
        Commands.of(
            request.file(), request.spec(), learners.items(), wanted.logs(), wanted.outlooks()));
  }

  private static Log logOf(Learners learners, int learner) {
    return learners instanceof TemplatePlayback template
        ? template.log().part(learner, template.log().itemsOf(learner))
        : learners.play(learner, warning -> {}).log();
  }
}

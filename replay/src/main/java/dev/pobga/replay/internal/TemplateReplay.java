package dev.pobga.replay.internal;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.replay.internal.report.Recorder;
import dev.pobga.replay.internal.report.Scores;
import dev.pobga.replay.internal.report.TemplateRecorder;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Replays every learner of a template, each exactly as if its rows were a log of their own. */
public final class TemplateReplay {
  /**
   * What to replay besides the spec's own algorithm, and what to keep.
   *
   * @param lineup the algorithms
   * @param history an earlier log, from which each learner that it names learns first
   * @param plans where to write the plans
   * @param json whether to keep what {@link TemplateResult#printJson} needs
   * @param report what gathers the scores for a report
   */
  public record Request(
      Comparison lineup,
      @Nullable String history,
      @Nullable Path plans,
      boolean json,
      @Nullable TemplateRecorder report) {}

  private record Played(
      List<Result> results,
      @Nullable String json,
      PlansFile.@Nullable Part plans,
      @Nullable Scores scores) {}

  private final TemplatePlayback fleet;
  private final @Nullable TemplatePlayback history;
  private final @Nullable PlansFile plans;
  private final Request request;

  private TemplateReplay(
      TemplatePlayback fleet,
      @Nullable TemplatePlayback history,
      @Nullable PlansFile plans,
      Request request) {
    this.fleet = fleet;
    this.history = history;
    this.plans = plans;
    this.request = request;
  }

  public static TemplateResult run(
      TemplatePlayback fleet, Request request, Progress progress, Consumer<String> warnings) {
    SpecFile spec = fleet.template().file();
    List<String> items = fleet.log().items();
    // What is wrong even with every item is the template's mistake, not one learner's.
    Spec whole = spec.withItems(items).resolve();
    request.lineup.check(whole);
    TemplateResult result = new TemplateResult(spec.learner(), items, fleet.strayRows());
    try (TemplatePlayback history =
            request.history == null
                ? null
                : TemplatePlayback.open(
                    fleet.log().hasOwnItems() ? spec : spec.withItems(items),
                    request.history,
                    warnings);
        PlansFile plans = request.plans == null ? null : PlansFile.ofMany(request.plans, whole)) {
      progress.begin("Playing the learners", fleet.size());
      fleet.forEach(
          new TemplateReplay(fleet, history, plans, request)::play,
          played -> {
            result.add(played.results(), played.json());
            if (played.plans() != null) {
              played.plans().flush();
            }
            if (request.report != null && played.scores() != null) {
              request.report.add(played.scores());
            }
            progress.advance(1);
          },
          warnings);
    }
    return result;
  }

  private Played play(int learner, Consumer<String> warnings, Runnable awaitTurn) {
    Playback playback = fleet.play(learner, warnings).endingInStep(warnings);
    Spec spec = playback.spec();
    PlansFile.Part part = plans == null ? null : plans.part(spec, awaitTurn);
    Recorder recorder = request.report == null ? null : request.report.recorderFor(playback);
    List<Result> results =
        request.lineup.run(
            playback,
            sink ->
                Replay.run(playback, new LocalDriver(spec, lessons(learner, spec, warnings)), sink),
            name ->
                (recorder == null ? PlanSink.NONE : recorder.sinkFor(name))
                    .and(part != null && name.equals(request.lineup.own()) ? part : PlanSink.NONE),
            Progress.NONE,
            warnings);
    return new Played(
        results,
        request.json ? toJson(learner, results) : null,
        part,
        recorder == null ? null : recorder.scores(results, warnings));
  }

  private String toJson(int learner, List<Result> results) {
    Map<String, @Nullable Object> object =
        Json.object("learner", fleet.name(learner), "value", fleet.value(learner));
    object.putAll(results.get(0).toJson(results.subList(1, results.size())));
    return Json.write(object);
  }

  private Map<String, byte[]> lessons(int learner, Spec spec, Consumer<String> warnings) {
    if (history == null) {
      return Map.of();
    }
    int earlier = history.find(fleet.value(learner));
    if (earlier < 0) {
      warnings.accept("the history has no rows for it, so it starts afresh.");
      return Map.of();
    }
    return Pretraining.of(history.play(earlier, spec.items().names(), warnings)).lessons();
  }
}

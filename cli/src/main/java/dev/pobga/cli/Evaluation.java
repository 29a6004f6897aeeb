package dev.pobga.cli;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.replay.internal.Comparison;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.PlansFile;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.report.Recorder;
import dev.pobga.replay.internal.report.Report;
import dev.pobga.replay.internal.sweep.Grid;
import dev.pobga.replay.internal.sweep.Sweep;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.SpecSource;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One learner's replay of one log, with its rivals, its sweep and its report.
 *
 * @param results the spec's own first
 * @param sweep null unless one was asked for
 * @param report likewise
 */
record Evaluation(List<Result> results, @Nullable SweepResult sweep, @Nullable Report report) {
  /**
   * What was asked for.
   *
   * @param file the spec's file
   * @param spec what it holds
   * @param log the log
   * @param history an earlier log to learn from
   * @param compare the rivals
   * @param grid what to sweep
   * @param plans where to write the plans
   * @param report whether to make a report
   */
  record Request(
      Path file,
      SpecFile spec,
      LogInput log,
      @Nullable String history,
      List<String> compare,
      Grid grid,
      @Nullable Path plans,
      boolean report) {}

  /** Does the work; {@code pobga} replays POBGA into a sink, wherever it is to run. */
  static Evaluation of(
      Request request,
      BiFunction<Playback, PlanSink, Result> pobga,
      Progress progress,
      Warnings warnings) {
    RivalChoice choice = RivalChoice.of(request.spec);
    Comparison lineup = new Comparison(choice, request.compare);
    LogInput log = request.log;
    Sweep sweep =
        request.grid.isEmpty() ? null : new Sweep(request.grid, request.spec, log, request.history);
    progress.begin("Reading the log", Progress.UNKNOWN);
    try (Playback playback =
        log.open(Playback.offline(choice.rest()), warnings).endingInStep(warnings)) {
      lineup.check(playback.spec());
      if (sweep != null) {
        sweep.check(playback);
      }
      Report.Origin origin = request.report ? origin(request, List.of(playback.log())) : null;
      Recorder recorder =
          request.report ? new Recorder(playback, lineup.own(), choice.window()) : null;
      List<Result> results;
      try (PlansFile plans =
          request.plans == null ? null : new PlansFile(request.plans, playback.spec())) {
        Function<String, PlanSink> sinks =
            name ->
                (recorder == null ? PlanSink.NONE : recorder.sinkFor(name))
                    .and(plans != null && name.equals(lineup.own()) ? plans : PlanSink.NONE);
        results =
            lineup.run(playback, sink -> pobga.apply(playback, sink), sinks, progress, warnings);
      }
      SweepResult standings = sweep == null ? null : sweep.run(playback, progress, warnings);
      return new Evaluation(
          results,
          standings,
          recorder == null || origin == null
              ? null
              : recorder.finish(results, standings, origin, warnings.given(), progress));
    }
  }

  static Report.Origin origin(Request request, Iterable<Log> parts) {
    return new Report.Origin(
        SpecSource.text(request.file, request.spec),
        request.log.label(),
        request.log.hash(parts),
        request.history,
        Objects.requireNonNullElse(
            Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
  }

  Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = results.get(0).toJson(results.subList(1, results.size()));
    json.putAll(extras(sweep, report));
    return json;
  }

  static Map<String, @Nullable Object> extras(
      @Nullable SweepResult sweep, @Nullable Report report) {
    Map<String, @Nullable Object> json = Json.object();
    if (report != null) {
      json.put("report", report.toJson());
    }
    if (sweep != null) {
      json.put("sweep", sweep.toJson());
    }
    return json;
  }

  void print(PrintWriter out) {
    ResultView.print(results.get(0), results.subList(1, results.size()), out);
    printExtras(sweep, report, out);
  }

  static void printExtras(@Nullable SweepResult sweep, @Nullable Report report, PrintWriter out) {
    if (report != null) {
      out.printf("%n%s%n", report.verdict());
    }
    if (sweep != null) {
      Table table = new Table(sweep.headings().toArray(String[]::new));
      sweep.rows().forEach(row -> table.row(row.toArray()));
      out.println();
      table.print(out);
      out.println();
      sweep.findings().forEach(out::println);
    }
  }
}

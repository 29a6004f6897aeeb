package dev.pobga.cli;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.replay.internal.Comparison;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.TemplateReplay;
import dev.pobga.replay.internal.TemplateResult;
import dev.pobga.replay.internal.report.Report;
import dev.pobga.replay.internal.report.TemplateRecorder;
import dev.pobga.replay.internal.sweep.Sweep;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.RivalChoice;
import java.io.PrintWriter;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A template's replay of one log, with its sweep and its report.
 *
 * @param result the learners and their sums
 * @param sweep null unless one was asked for
 * @param report likewise
 */
record TemplateEvaluation(
    TemplateResult result, @Nullable SweepResult sweep, @Nullable Report report) {
  static TemplateEvaluation of(
      Evaluation.Request request, boolean json, Progress progress, Warnings warnings) {
    RivalChoice choice = RivalChoice.of(request.spec());
    Comparison lineup = new Comparison(choice, request.compare());
    Sweep sweep =
        request.grid().isEmpty()
            ? null
            : new Sweep(request.grid(), request.spec(), request.log(), request.history());
    progress.begin("Reading the log", Progress.UNKNOWN);
    try (TemplatePlayback fleet =
        request.log().openMany(Playback.offline(choice.rest()), warnings)) {
      TemplateRecorder recorder =
          request.report() ? new TemplateRecorder(fleet, lineup.own(), choice.window()) : null;
      TemplateResult result =
          TemplateReplay.run(
              fleet,
              new TemplateReplay.Request(
                  lineup, request.history(), request.plans(), json, recorder),
              progress,
              warnings);
      SweepResult standings = sweep == null ? null : sweep.runMany(progress, warnings);
      Iterable<Log> parts =
          () ->
              IntStream.range(0, fleet.size())
                  .mapToObj(i -> fleet.log().part(i, fleet.log().itemsOf(i)))
                  .iterator();
      return new TemplateEvaluation(
          result,
          standings,
          recorder == null
              ? null
              : recorder.finish(
                  result,
                  request.spec().logIsCensored(),
                  standings,
                  Evaluation.origin(request, parts),
                  warnings.given()));
    }
  }

  void print(boolean json, PrintWriter out) {
    if (json) {
      result.printJson(Evaluation.extras(sweep, report), out);
    } else {
      TemplateView.print(result, out);
      Evaluation.printExtras(sweep, report, out);
    }
  }
}

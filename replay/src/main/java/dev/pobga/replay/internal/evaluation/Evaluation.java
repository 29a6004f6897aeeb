package dev.pobga.replay.internal.evaluation;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.LearnerResult;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.plan.Plans;
import dev.pobga.replay.internal.report.Report;
import dev.pobga.replay.internal.sweep.Grid;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A replay of one log, with its rivals, its sweep and its report.
 *
 * @param results the spec's own first; for a template, the sums of the algorithms that ran for
 *     every learner
 * @param learners a template's learners; empty for a plain spec
 * @param sweep null unless one was asked for
 * @param report likewise
 */
public record Evaluation(
    List<Result> results,
    List<LearnerResult> learners,
    @Nullable SweepResult sweep,
    @Nullable Report report) {
  /**
   * What was asked for.
   *
   * @param file the spec's file
   * @param spec what it holds
   * @param log the log
   * @param history an earlier log to learn from first
   * @param compare the rivals
   * @param grid what to sweep
   * @param plans where to write the plans
   * @param report what a report needs; null if none is wanted
   * @param json whether to keep each learner's JSON
   * @param version the program's, for the report
   */
  public record Request(
      Path file,
      SpecFile spec,
      LogInput log,
      @Nullable LogFiles history,
      List<String> compare,
      Grid grid,
      @Nullable Path plans,
      @Nullable ReportRequest report,
      boolean json,
      String version) {}

  /**
   * What a report needs for its next step.
   *
   * @param plan what {@code pobga plan} would be asked, with any history before the log
   * @param logs the files and folders of that log, as they were named
   * @param outlooks those of the outlooks
   */
  public record ReportRequest(Plans.Request plan, List<String> logs, List<String> outlooks) {}

  /** Replays POBGA from its initial states, wherever it is to run. */
  public interface Runner {
    Result run(Playback playback, Map<String, byte[]> initialStates, PlanSink plans);
  }
}

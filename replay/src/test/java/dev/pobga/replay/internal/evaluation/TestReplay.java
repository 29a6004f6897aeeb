package dev.pobga.replay.internal.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.Progress;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.plan.Plans;
import dev.pobga.replay.internal.sweep.Grid;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An evaluation with the options of {@code pobga replay}. */
final class TestReplay {
  final List<String> warnings = new ArrayList<>();
  private final Path spec;
  private final String log;
  private List<String> compare = List.of();
  private List<String> sweep = List.of();
  private String history;
  private Path plans;
  private boolean report;

  TestReplay(Path spec, Object log) {
    this.spec = spec;
    this.log = log.toString();
  }

  static Path example(String name) {
    return Path.of("../examples", name);
  }

  TestReplay compare(String names) {
    compare = List.of(names.split(",", -1));
    return this;
  }

  TestReplay sweep(String... options) {
    sweep = List.of(options);
    return this;
  }

  TestReplay history(Path file) {
    history = file.toString();
    return this;
  }

  TestReplay plans(Path file) {
    plans = file;
    return this;
  }

  TestReplay report() {
    report = true;
    return this;
  }

  Evaluation run() {
    Evaluation.Request request =
        new Evaluation.Request(
            spec,
            SpecFile.read(spec),
            new LogInput(LogFiles.one(log), report, null),
            history == null ? null : LogFiles.one(history),
            compare,
            new Grid(sweep),
            plans,
            report
                ? new Evaluation.ReportRequest(
                    new Plans.Request(
                        SpecFile.read(spec),
                        new LogInput(LogFiles.one(log), false, null),
                        null,
                        null),
                    List.of(log),
                    List.of())
                : null,
            true,
            "test");
    return new Evaluator(request, Replay::inMemory, Progress.NONE, warnings::add).run();
  }

  Fields json() {
    StringWriter out = new StringWriter();
    ResultJson.print(run(), new PrintWriter(out));
    return Json.read(out.toString().getBytes(UTF_8));
  }

  /** The message with which the replay is refused. */
  String refusal() {
    return assertThrows(InvalidInputException.class, this::run).getMessage();
  }
}

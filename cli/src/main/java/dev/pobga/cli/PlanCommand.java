package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.replay.internal.plan.PlanCsv;
import dev.pobga.replay.internal.plan.Plans;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plan",
    description = "Learn from a log, and print the next round's plan and why. It needs no broker.")
final class PlanCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "SPEC", description = "A YAML or JSON spec.")
  private Path file = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "The rounds so far: CSV, .xlsx, Parquet, JSON or Avro files, folders or zips of them, -"
              + " for standard input, or topic:NAME.")
  private List<String> logs = List.of();

  @Option(
      names = "--for",
      paramLabel = "TIME",
      description = "Plan the period that holds this time, as in 2026-12-27 or 2026-12-27T09:00.")
  private @Nullable String time;

  @Option(
      names = "--outlook",
      paramLabel = "FILE",
      description =
          "What is known ahead, as JSON or as a table with the columns time, perhaps learner and"
              + " item, and any of total, min, max and features; or a source's records; or"
              + " topic:NAME. It may be repeated.")
  private List<String> outlooks = new ArrayList<>();

  @Option(names = "--json", description = "Print each learner's decision as a line of JSON.")
  private boolean json;

  @Option(names = "--csv", description = "Print a row for each item, for a spreadsheet.")
  private boolean csv;

  @Mixin private TopicOptions topic = new TopicOptions();

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  private boolean first = true;

  @Override
  public void run() {
    if (json && csv) {
      throw new InvalidInputException("--json and --csv are two formats. Give one.");
    }
    Inputs inputs = new Inputs(SpecFile.read(file), logs, outlooks, topic, kafka);
    LogInput log = inputs.log(inputs.files(logs, this::warn), false);
    Plans.Request request =
        new Plans.Request(inputs.spec(), log, time, inputs.outlooks(this::warn));
    try (TerminalProgress bar = new TerminalProgress()) {
      Plans.make(
          request,
          plan -> bar.aside(() -> print(plan)),
          bar.listener(),
          warning -> bar.aside(() -> warn(warning)));
    }
  }

  private static Object withGain(PublishedDecision decision, Gain gain) {
    Map<String, @Nullable Object> fields = Records.fields(decision);
    fields.put("gain", gain);
    return fields;
  }

  private void print(Plan plan) {
    if (json) {
      PublishedDecision decision = PublishedDecision.of(plan.decision());
      out().println(Records.json(plan.gain() == null ? decision : withGain(decision, plan.gain())));
    } else if (csv) {
      out().print((first ? PlanCsv.header(plan) : "") + PlanCsv.rows(plan));
      out().flush();
      plan.decision().warnings().forEach(warning -> warn(warning + "."));
    } else {
      out().print(first ? "" : System.lineSeparator());
      PlanView.print(plan, out());
    }
    first = false;
  }
}

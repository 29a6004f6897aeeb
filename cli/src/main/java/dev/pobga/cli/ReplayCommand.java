package dev.pobga.cli;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.replay.internal.KafkaDriver;
import dev.pobga.replay.internal.KafkaScheduleDriver;
import dev.pobga.replay.internal.LearnerDriver;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.ScheduleDriver;
import dev.pobga.replay.internal.ScheduledReplay;
import dev.pobga.replay.internal.audit.Audit;
import dev.pobga.replay.internal.evaluation.Evaluation;
import dev.pobga.replay.internal.evaluation.Evaluator;
import dev.pobga.replay.internal.evaluation.ResultJson;
import dev.pobga.replay.internal.plan.Plans;
import dev.pobga.replay.internal.sweep.Grid;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.SpecSource;
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Play a log to a spec's learner offline, and score its plans.")
final class ReplayCommand extends Subcommand {
  /** Where the learner runs. */
  enum Via {
    MEMORY,
    KAFKA
  }

  @Parameters(index = "0", paramLabel = "SPEC", description = "A YAML or JSON spec.")
  private Path file = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "CSV, .xlsx, Parquet, JSON or Avro files, or folders or zips of them; - for standard"
              + " input; topic:NAME; or journal:.")
  private List<String> logs = List.of();

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(
      names = "--compare",
      paramLabel = "NAME",
      split = ",",
      description = {
        "Also run these rivals, or all that fit: even, start, rolling, seasonal, oga, obga,"
            + " meta-fw, sto-meta-fw, mono-fw; in a network dobga, dmfw, mono-dmfw."
      })
  private List<String> compare = new ArrayList<>();

  @Option(names = "--plans", paramLabel = "FILE", description = "Write each block's plan as CSV.")
  private @Nullable Path plansFile;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the gain, plots and the next plan as one page that opens offline.")
  private @Nullable Path reportFile;

  @Option(
      names = "--sweep",
      paramLabel = "KEY=A,B",
      description =
          "Also replay with each of these values of a spec's key, as in algorithm.block=1,10,100."
              + " Repeat it for a grid of up to "
              + Grid.MAX_POINTS
              + " combinations.")
  private List<String> sweep = new ArrayList<>();

  @Option(
      names = "--via",
      paramLabel = "kafka",
      description =
          "Run through a broker and the real topology, on topics that are removed afterwards.")
  private Via via = Via.MEMORY;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of those topics (default ${DEFAULT-VALUE}).")
  private int partitions = TopicSetup.DEFAULT_PARTITIONS;

  @Option(
      names = "--history",
      paramLabel = "LOG",
      description =
          "An earlier log, as a file or folder, to learn from first, as apply does. It is not"
              + " scored.")
  private @Nullable String history;

  @Option(
      names = "--outlook",
      paramLabel = "FILE",
      description =
          "What was known of each round beforehand: totals, limits and features, as a table or"
              + " JSON, a source's records or topic:NAME. It may be repeated.")
  private List<String> outlooks = new ArrayList<>();

  @Option(
      names = "--verify",
      description = "With journal:, check that it reproduces the live decisions bit for bit.")
  private boolean verify;

  @Mixin private TopicOptions topic = new TopicOptions();

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run() {
    Inputs inputs = new Inputs(SpecFile.read(file), logs, outlooks, topic, kafka);
    SpecFile spec = inputs.spec();
    if (verify) {
      AuditView.print(Audit.of(kafka.orLocal(), topic.audited(spec, logs.get(0))), json, out());
      return;
    }
    if (RivalChoice.of(spec).rival() != null && (via == Via.KAFKA || history != null)) {
      throw new InvalidInputException(
          "algorithm.name is a rival, which runs in memory and takes no history. Remove --via and"
              + " --history, or name it in --compare instead.");
    }
    LogFiles log = inputs.files(logs, this::warn);
    LogFiles earlier = history == null ? null : inputs.files(List.of(history), this::warn);
    checkOutputs(spec, inputs.outlookFiles(), log, earlier);
    if (Template.isOne(spec) && via == Via.KAFKA) {
      throw new InvalidInputException(
          "--via kafka replays one learner. Leave it out, or remove log.learner.");
    }
    Evaluation evaluation = evaluate(inputs, log, earlier);
    if (evaluation.report() != null && reportFile != null) {
      OutputFiles.write("--report", reportFile, evaluation.report().toHtml());
      say("The report is in " + reportFile + ".");
    }
    if (json) {
      ResultJson.print(evaluation, out());
    } else {
      ResultView.print(evaluation, out());
    }
  }

  private void checkOutputs(
      SpecFile spec, List<Path> outlookFiles, LogFiles log, @Nullable LogFiles earlier) {
    List<Path> inputs = new ArrayList<>(SpecSource.setFiles(spec));
    inputs.add(file);
    inputs.addAll(outlookFiles);
    if (parsed().<Object>matchedOptionValue("--command-config", "") instanceof Path config) {
      inputs.add(config);
    }
    Stream.of(log, earlier)
        .filter(Objects::nonNull)
        .flatMap(each -> each.files().stream())
        .forEach(name -> LogFiles.fileOf(name).ifPresent(inputs::add));
    OutputFiles outputs = new OutputFiles(inputs);
    outputs.claim("--plans", plansFile);
    outputs.claim("--report", reportFile);
  }

  private Evaluation evaluate(Inputs inputs, LogFiles log, @Nullable LogFiles earlier) {
    boolean report = reportFile != null;
    OutlookFile.Opener known = inputs.outlooks(this::warn);
    SpecFile spec = known == null ? inputs.spec() : inputs.spec().expectingOutlooks();
    LogInput input =
        inputs.log(log, report).withOutlooks(known == null ? null : known.open(spec, this::warn));
    String version =
        Objects.requireNonNullElse(
            Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    Evaluation.Request request =
        new Evaluation.Request(
            file,
            spec,
            input,
            earlier,
            compare,
            new Grid(sweep),
            plansFile,
            report ? nextStep(inputs) : null,
            json,
            version);
    try (TerminalProgress bar = new TerminalProgress()) {
      Evaluation.Runner runner =
          via == Via.MEMORY
              ? Replay::inMemory
              : (playback, states, plans) -> viaKafka(playback, states, plans, bar);
      return new Evaluator(
              request, runner, bar.listener(), warning -> bar.aside(() -> warn(warning)))
          .run();
    }
  }

  /** The next plan is learnt from the history and the log, as one log. */
  private Evaluation.ReportRequest nextStep(Inputs inputs) {
    List<String> all = Stream.concat(Stream.ofNullable(history), logs.stream()).toList();
    // The replay has given these warnings already.
    LogInput log = inputs.log(inputs.files(all, warning -> {}), false);
    return new Evaluation.ReportRequest(
        new Plans.Request(inputs.spec(), log, null, inputs.outlooks(warning -> {})), all, outlooks);
  }

  private Result viaKafka(
      Playback playback, Map<String, byte[]> initialStates, PlanSink plans, TerminalProgress bar) {
    StopSignal.listen();
    bar.aside(() -> say("Starting the service ..."));
    try (ServiceRuntime runtime = ServiceRuntime.temporary(kafka.given(), "replay", partitions)) {
      Runnable whileWaiting = StopSignal.orFailureOf(runtime);
      if (playback.isScheduled()) {
        try (ScheduleDriver driver =
            new KafkaScheduleDriver(playback, initialStates, runtime.cluster(), whileWaiting)) {
          return ScheduledReplay.run(playback, driver, plans);
        }
      }
      try (LearnerDriver driver =
          new KafkaDriver(playback, initialStates, runtime.cluster(), whileWaiting)) {
        return Replay.run(playback, driver, plans);
      }
    }
  }
}

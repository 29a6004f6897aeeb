package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.send.SendJob;
import dev.pobga.logs.internal.send.SendResult;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.History;
import dev.pobga.schemas.internal.wire.Records;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = "Stream a log into the topics, creating its learners if they do not exist.")
final class SendCommand extends Subcommand implements SendJob.Listener {
  @Parameters(
      index = "0",
      paramLabel = "SPEC",
      description = "The learner's spec, which says how to read the log.")
  private Path file = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "LOG",
      description =
          "CSV, .xlsx, Parquet, JSON or Avro files, folders or zips of them, or - for standard"
              + " input.")
  private List<String> logs = List.of();

  @Option(
      names = "--outlook",
      paramLabel = "FILE",
      description =
          "Outlooks to send, as a table or JSON. With this, the log may be left out. It may be"
              + " repeated.")
  private List<Path> outlookFiles = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Events a second (default: as fast as possible).")
  private double rate = Double.POSITIVE_INFINITY;

  @Option(
      names = "--again",
      description = "Count the log's rounds again, even if it has been sent before.")
  private boolean again;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Override
  public void run() {
    if (!(rate > 0)) {
      throw new InvalidInputException("--rate must be above zero.");
    }
    if (logs.isEmpty() && outlookFiles.isEmpty()) {
      throw new InvalidInputException(
          "there is nothing to send. Give a LOG, --outlook FILE or both.");
    }
    new SendJob(file, kafka.orLocal(), StopSignal::check, this, SendCommand::pretrain)
        .run(logs, outlookFiles, rate, again);
  }

  static Learner pretrain(Playback playback, RoundSchedule rounds, Consumer<String> warnings) {
    return History.of(playback, rounds, warnings).learner();
  }

  @Override
  public void starting() {
    StopSignal.listen();
  }

  @Override
  public void sending(long rounds, Consumer<Runnable> sending) {
    try (TerminalProgress bar = new TerminalProgress()) {
      bar.listener().begin("Sending", rounds);
      sending.accept(() -> bar.listener().advance(1));
    }
  }

  @Override
  public void sent(SendResult result) {
    String to =
        result.learners() == null
            ? ""
            : String.format(Locale.ROOT, " to %,d learners", result.learners().size());
    Long rounds = result.pretrained();
    String pretrained =
        rounds == null || rounds == 0
            ? ""
            : "pretrained on " + Figures.count(rounds, "past round") + ", and ";
    String outlooks =
        result.outlooks() == null ? "" : " and " + Figures.count(result.outlooks(), "outlook");
    String line =
        String.format(
            Locale.ROOT,
            "%s: %ssent %,d events%s%s",
            result.learner(),
            pretrained,
            result.sent(),
            outlooks,
            to);
    out().println(json ? Records.json(result) : line);
  }
}

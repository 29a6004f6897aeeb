package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.guess.SpecDraft;
import dev.pobga.logs.internal.guess.SpecGuesser;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.logs.internal.topic.TopicEvents;
import dev.pobga.logs.internal.topic.TopicRange;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Print a commented spec that replays a log, saying what was guessed.",
    modelTransformer = InitCommand.KeyOptions.class,
    footer =
        "%nA COLUMN is a heading, a number from 1, or a field's dotted path. Each option overrides"
            + " a guess.")
final class InitCommand extends Subcommand {
  /** An option that sets a key of the spec, in place of a guess. */
  private record KeyOption(String name, String key, String label, String description) {
    boolean isList() {
      return name.equals("--items") || name.equals("--spent") || name.equals("--features");
    }
  }

  private static final List<KeyOption> KEY_OPTIONS =
      List.of(
          new KeyOption("--name", "learner", "NAME", "The learner's name."),
          new KeyOption("--time", "log.time", "COLUMN", "The column that orders the rounds."),
          new KeyOption("--round", "log.round", "COLUMN", "Or one that groups rows into rounds."),
          new KeyOption("--item", "log.item", "COLUMN", "The column that names each row's item."),
          new KeyOption(
              "--value",
              "log.value",
              "COLUMN",
              "The column of amounts or outcomes; none to count rows."),
          new KeyOption("--items", "log.items", "COLUMN", "A column for each item."),
          new KeyOption(
              "--spent", "log.spent", "COLUMN", "The column of spend, or one for each item."),
          new KeyOption(
              "--planned",
              "log.planned",
              "COLUMN",
              "The column of the budgets that were set, or none."),
          new KeyOption(
              "--reported",
              "log.reported",
              "COLUMN",
              "The column of when each row was exported, or none."),
          new KeyOption(
              "--features", "log.features", "COLUMN", "Columns known before their round, or none."),
          new KeyOption(
              "--supply", "log.total", "COLUMN", "The column of each round's total, or none."),
          new KeyOption(
              "--repeats",
              "reports.mode",
              "add|replace",
              "What a row does to one that it repeats."),
          new KeyOption("--period", "log.period", "PERIOD", "hour, day, week, month or none."),
          new KeyOption("--total", "set.total", "AMOUNT", "What there is to split."),
          new KeyOption("--block", "algorithm.block", "N", "Rounds between plans."),
          new KeyOption(
              "--header", "log.header", "true|false", "Whether the first row names the columns."),
          new KeyOption(
              "--date-format",
              "log.date_format",
              "FORMAT",
              "dmy, mdy, ymd, unix, excel or a pattern."),
          new KeyOption("--decimal", "log.decimal", "MARK", "The decimal mark: . or ,"),
          new KeyOption("--separator", "log.separator", "MARK", "What separates cells."),
          new KeyOption("--sheet", "log.sheet", "NAME", "The sheet of a workbook, or its number."),
          new KeyOption("--encoding", "log.encoding", "NAME", "The character set."));

  private static final Map<String, Class<?>> TYPES =
      Map.of("--block", int.class, "--header", boolean.class);

  @Parameters(
      paramLabel = "LOG",
      arity = "1..*",
      description =
          "CSV, .xlsx, Parquet, JSON or Avro files, folders or zips of them, - for standard input,"
              + " or topic:NAME.")
  private List<String> logs = List.of();

  @Option(
      names = "--json",
      order = 0,
      description = "Print the spec as JSON, and the guesses on standard error.")
  private boolean json;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  /** Adds those options to the command. */
  static final class KeyOptions implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      for (KeyOption each : KEY_OPTIONS) {
        OptionSpec.Builder option =
            OptionSpec.builder(each.name).paramLabel(each.label).description(each.description);
        if (each.isList()) {
          option.type(List.class).splitRegex(",");
        } else {
          option.type(TYPES.getOrDefault(each.name, String.class));
        }
        command.addOption(option.arity("1").order(1 + KEY_OPTIONS.indexOf(each)).build());
      }
      return command;
    }
  }

  /** An option's value as the spec would hold it. */
  private static Object inSpec(String key, Object value) {
    String text = value.toString();
    return switch (key) {
      case "log.period" -> text.toLowerCase(Locale.ROOT);
      case "set.total" -> text.matches("\\d{1,30}(\\.\\d{1,30})?") ? new BigDecimal(text) : text;
      case "log.spent" -> value instanceof List<?> list && list.size() == 1 ? list.get(0) : value;
      default -> value;
    };
  }

  @Override
  public void run() {
    Map<String, Object> given = new LinkedHashMap<>();
    List<String> typed = parsed().matchedOptions().stream().map(OptionSpec::longestName).toList();
    List<KeyOption> inOrder = new ArrayList<>(KEY_OPTIONS);
    // The spec has its keys in the order that they were typed, with the lists last.
    inOrder.sort(Comparator.comparingInt(o -> o.isList() ? typed.size() : typed.indexOf(o.name)));
    for (KeyOption each : inOrder) {
      Object value = parsed().<Object>matchedOptionValue(each.name, List.of());
      if (!value.equals(List.of())) {
        given.put(each.key, inSpec(each.key, value));
      }
    }
    SpecDraft draft = guess(given);
    (json ? draft.remarks() : draft.choices()).forEach(this::say);
    draft.firstRounds().forEach(this::say);
    draft.warnings().forEach(this::warn);
    out().print(json ? draft.toJson() + "\n" : draft.toYaml());
    out().flush();
  }

  private SpecDraft guess(Map<String, Object> given) {
    if (logs.stream().noneMatch(log -> log.startsWith(TopicEvents.TOPIC))) {
      // The spec that is being written may lie among the logs.
      return SpecGuesser.guess(
          LogFiles.find(logs, List.of(Path.of("/dev/stdout")), this::warn), given);
    }
    if (logs.size() > 1) {
      throw new InvalidInputException("a topic is a whole log. Give it alone.");
    }
    String topic = logs.get(0).substring(TopicEvents.TOPIC.length());
    return SpecGuesser.guess(new RecordTopic(kafka.orLocal(), topic, TopicRange.ALL), given);
  }
}

package dev.pobga.cli;

import dev.pobga.logs.internal.guess.SpecDraft;
import dev.pobga.logs.internal.guess.SpecGuesser;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Print a commented spec that replays a log, saying what was guessed.",
    footer = "%nA COLUMN is a heading, or a number from 1. Each option overrides a guess.")
final class InitCommand extends Subcommand {
  private final Map<String, Object> given = new LinkedHashMap<>();

  @Parameters(paramLabel = "LOG", description = "A CSV file, or - for standard input.")
  private String log = "";

  @Option(
      names = "--json",
      order = 1,
      description = "Print the spec as JSON, and the guesses on standard error.")
  private boolean json;

  @Option(names = "--name", order = 2, paramLabel = "NAME", description = "The learner's name.")
  void name(String name) {
    given.put("learner", name);
  }

  @Option(
      names = "--time",
      order = 3,
      paramLabel = "COLUMN",
      description = "The column that orders the rounds.")
  void time(String column) {
    given.put("log.time", column);
  }

  @Option(
      names = "--round",
      order = 4,
      paramLabel = "COLUMN",
      description = "Or one that groups rows into rounds.")
  void round(String column) {
    given.put("log.round", column);
  }

  @Option(
      names = "--item",
      order = 5,
      paramLabel = "COLUMN",
      description = "The column that names each row's item.")
  void item(String column) {
    given.put("log.item", column);
  }

  @Option(
      names = "--value",
      order = 6,
      paramLabel = "COLUMN",
      description = "The column of amounts or outcomes; none to count rows.")
  void value(String column) {
    given.put("log.value", column);
  }

  @Option(
      names = "--items",
      order = 7,
      paramLabel = "COLUMN",
      split = ",",
      description = "A column for each item.")
  private List<String> items = new ArrayList<>();

  @Option(
      names = "--spent",
      order = 8,
      paramLabel = "COLUMN",
      split = ",",
      description = "The column of spend, or one for each item.")
  private List<String> spent = new ArrayList<>();

  @Option(
      names = "--period",
      order = 9,
      paramLabel = "PERIOD",
      description = "hour, day, week, month or none.")
  void period(String period) {
    given.put("log.period", period.toLowerCase(Locale.ROOT));
  }

  @Option(
      names = "--total",
      order = 10,
      paramLabel = "AMOUNT",
      description = "What there is to split.")
  void total(String total) {
    given.put(
        "set.total", total.matches("\\d{1,30}(\\.\\d{1,30})?") ? new BigDecimal(total) : total);
  }

  @Option(names = "--block", order = 11, paramLabel = "N", description = "Rounds between plans.")
  void block(int block) {
    given.put("algorithm.block", block);
  }

  @Option(
      names = "--header",
      order = 12,
      paramLabel = "true|false",
      arity = "1",
      description = "Whether the first row names the columns.")
  void header(boolean header) {
    given.put("log.header", header);
  }

  @Option(
      names = "--date-format",
      order = 13,
      paramLabel = "FORMAT",
      description = "dmy, mdy, ymd, unix, excel or a pattern.")
  void dateFormat(String format) {
    given.put("log.date_format", format);
  }

  @Option(
      names = "--decimal",
      order = 14,
      paramLabel = "MARK",
      description = "The decimal mark: . or ,")
  void decimal(String mark) {
    given.put("log.decimal", mark);
  }

  @Option(
      names = "--separator",
      order = 15,
      paramLabel = "MARK",
      description = "What separates cells.")
  void separator(String mark) {
    given.put("log.separator", mark);
  }

  @Option(names = "--encoding", order = 16, paramLabel = "NAME", description = "The character set.")
  void encoding(String name) {
    given.put("log.encoding", name);
  }

  @Override
  public void run() {
    if (!items.isEmpty()) {
      given.put("log.items", items);
    }
    if (!spent.isEmpty()) {
      given.put("log.spent", spent.size() == 1 ? spent.get(0) : spent);
    }
    SpecDraft draft =
        log.equals("-")
            ? SpecGuesser.guess(System.in, "standard input", given)
            : SpecGuesser.guess(Path.of(log), given);
    if (json) {
      draft.remarks().forEach(this::say);
    }
    draft.warnings().forEach(this::warn);
    out().print(json ? draft.toJson() + "\n" : draft.toYaml());
    out().flush();
  }
}

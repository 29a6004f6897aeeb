package dev.pobga.logs.internal.guess;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.records.RecordTables;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.spec.internal.SpecFile;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Guesses a spec that replays a log. docs/guides/guessing-a-spec.md says what the guesses rest on.
 */
public final class SpecGuesser {
  private static final Pattern KEY =
      Pattern.compile(
          "log\\.(date_format|decimal|separator|sheet|encoding|header|period|time|round|items?)\\b");

  private final LogParts source;
  private final SpecDraft draft;
  private final LayoutGuess layout;

  private SpecGuesser(LogParts source, Map<String, Object> given) {
    this.source = source;
    draft = new SpecDraft(given);
    layout = new LayoutGuess(source, draft);
  }

  /**
   * Reads the whole log with the guessed spec, so an error in it is found here.
   *
   * @param given what the user has settled, by the spec's dotted keys, such as {@code log.time}
   * @throws InvalidInputException on a mistake in the log, or where only the user can settle it
   */
  public static SpecDraft guess(LogFiles log, Map<String, Object> given) {
    List<String> skipped = new ArrayList<>();
    try (LogParts source =
        RecordTables.whole(
            log.open(UnaryOperator.identity(), skipped::add), pathsIn(given), warning -> {})) {
      SpecGuesser guesser = new SpecGuesser(source, given);
      skipped.forEach(guesser.draft::warn);
      return guesser.guess(ownName(log));
    }
  }

  /**
   * The same for a topic, which becomes the spec's source. Undated records go by their timestamps.
   */
  public static SpecDraft guess(RecordTopic topic, Map<String, Object> given) {
    List<String> warnings = new ArrayList<>();
    List<String> paths =
        Stream.concat(pathsIn(given).stream(), Stream.of(RecordTopic.TIMESTAMP)).toList();
    try (LogParts source = RecordTables.whole(topic, paths, warnings::add)) {
      SpecGuesser guesser = new SpecGuesser(source, given);
      warnings.forEach(guesser.draft::warn);
      guesser.draft.guess(
          "source.topic",
          topic.topic(),
          "Give this spec to 'pobga serve' to learn from the topic. To leave out some records, add"
              + " 'where', as in {status: paid}.");
      guesser.draft.guess(
          "source.start",
          "earliest",
          "What the topic already holds is learnt first. Or give latest, or a time.");
      return guesser.guess(topic.topic().replace('.', '-'));
    }
  }

  /** The fields that the user has named, which a sample of the records may not show. */
  private static List<String> pathsIn(Map<String, Object> given) {
    return GuessContext.KEYS.stream()
        .map(name -> given.get("log." + name))
        .filter(String.class::isInstance)
        .map(Object::toString)
        .toList();
  }

  /** The same for a stream, which messages call by the name. */
  public static SpecDraft guess(InputStream in, String name, Map<String, Object> given) {
    try (LogParts source =
        RecordTables.whole(LogParts.of(LogBytes.of(in, name)), pathsIn(given), warning -> {})) {
      return new SpecGuesser(source, given).guess("");
    }
  }

  /** The name of the log's one file or folder, or of the folder that its first file lies in. */
  private static String ownName(LogFiles log) {
    String first = log.files().get(0);
    Path file = Path.of(first).toAbsolutePath().normalize();
    Path named =
        LogFiles.fileOf(log.name())
            .map(given -> given.toAbsolutePath().normalize())
            .orElse(log.name().equals(first) ? file : file.getParent());
    return first.equals(LogFiles.STANDARD_INPUT) || named == null
        ? ""
        : Objects.toString(named.getFileName(), "");
  }

  private SpecDraft guess(String fileName) {
    String stem =
        fileName
            .replaceFirst("(\\.(\\w{1,4}|jsonl|ndjson)){1,2}$", "")
            .replaceAll("[^\\p{L}\\d_]+", "-");
    draft.guess(
        "learner",
        stem.isEmpty() || stem.length() > Limits.MAX_NAME_CHARS ? "my-learner" : stem,
        "Any name. It becomes the Kafka key.");
    try {
      GuessContext context = layout.chooseColumns();
      ForecastGuess.choose(draft, layout.spacing());
      OutlookGuess outlook = new OutlookGuess(context);
      int items = read(context);
      keepIfRead("log.total", outlook.chooseTotal());
      keepIfRead("log.features", outlook.chooseFeatures(items));
      SpecFile.parse("the guessed spec", draft.toYaml());
      return draft;
    } catch (InvalidInputException e) {
      throw withOptions(e);
    }
  }

  /** Reads the log until a reading gives no cause to change the spec, and counts its items. */
  private int read(GuessContext context) {
    for (boolean first = true; ; first = false) {
      try (Log log = load()) {
        boolean reports =
            first
                ? ReportsGuess.choose(log, context, layout.key())
                : ReportsGuess.withdraw(log, draft);
        boolean totals = first && leaveOutTotals(log);
        if (!totals && !reports) {
          describe(log, context);
          return log.items().size();
        }
      }
    }
  }

  private boolean leaveOutTotals(Log log) {
    List<String> items = log.items().stream().filter(item -> !Cells.isTotalAlone(item)).toList();
    if (items.size() == log.items().size() || items.isEmpty() || !draft.has("log.item")) {
      return false;
    }
    draft.guess("items", items, "Every item but the totals, which would count demand twice.");
    return true;
  }

  /** Takes back an outlook's key if the rows of one round disagree on it. */
  private void keepIfRead(String outlookKey, boolean guessed) {
    if (guessed) {
      try (Log log = load()) {
        log.forEach(round -> {});
      } catch (InvalidInputException e) {
        draft.remove(outlookKey);
      }
    }
  }

  private Log load() {
    SpecFile spec = draft.spec();
    return Logs.open(source, spec.log(), spec.items());
  }

  private void describe(Log log, GuessContext context) {
    log.warnings().forEach(draft::warn);
    SizeGuess.choose(log, context, layout.spacing());
    draft.spec().withItems(log.items()).resolve();
    String kind =
        !draft.has("log.item") ? "A wide" : draft.has("log.value") ? "A long" : "An event";
    draft.summarise(
        String.format(
            Locale.ROOT,
            "%s log (items: %,d; rounds: %,d%s). Each comment below marks a guess.",
            kind,
            log.items().size(),
            log.rounds(),
            log.skippedRows() == 0 ? "" : "; rows skipped: " + log.skippedRows()));
  }

  /** The reader's messages name keys of a spec, which the user does not have yet. */
  private InvalidInputException withOptions(InvalidInputException e) {
    String message = String.valueOf(e.getMessage());
    String options =
        KEY.matcher(message)
            .results()
            .map(found -> "--" + found.group(1).replace('_', '-'))
            .distinct()
            .collect(Collectors.joining(" or "));
    return new InvalidInputException(
        message
            + (options.isEmpty() ? "" : " With init, that is " + options + ".")
            + (draft.columns().isEmpty() ? "" : " (Read with " + draft.columns() + ".)"),
        e);
  }
}

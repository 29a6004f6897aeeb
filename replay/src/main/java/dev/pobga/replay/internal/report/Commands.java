package dev.pobga.replay.internal.report;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.topic.TopicEvents;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commands that take a replayed spec live, written for a POSIX shell in any folder.
 *
 * @param shadow creates the learners from their history in shadow mode; null if no command can
 * @param live ends shadow mode; null likewise
 * @param obstacle why there are none, and what to do
 */
public record Commands(@Nullable String shadow, @Nullable String live, @Nullable String obstacle) {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_./:,+@-]+");

  /**
   * The commands for a replay's own arguments.
   *
   * @param items those of the log
   * @param logs the files and folders as they were named, any history first
   */
  public static Commands of(
      Path file, SpecFile spec, List<String> items, List<String> logs, List<String> outlooks) {
    if (spec.has("source")) {
      return none(
          "This spec reads its own topics, which only the service may do. Add 'guard: {shadow:"
              + " true}' to it and give it to 'pobga serve'. It learns from what the topics hold.");
    }
    if (Stream.of(List.of(file.toString()), logs, outlooks)
        .flatMap(List::stream)
        .anyMatch(name -> LogFiles.isPipe(name) || TopicEvents.isNamedBy(name))) {
      return none(
          "This replay read a pipe or a topic, and 'pobga apply' learns its history from files."
              + " Save the input as files, and run 'pobga apply SPEC --history LOG --shadow'.");
    }
    try {
      spec.inShadow().withItems(items).resolveNew(warning -> {});
    } catch (InvalidInputException e) {
      return none("The service cannot run this spec in shadow mode: " + e.getMessage());
    }
    List<String> shadow = new ArrayList<>(List.of("pobga", "apply", absolute(file.toString())));
    List<String> live = new ArrayList<>(shadow);
    logs.forEach(log -> shadow.addAll(List.of("--history", absolute(log))));
    outlooks.forEach(outlook -> shadow.addAll(List.of("--outlook", absolute(outlook))));
    shadow.add("--shadow");
    if (spec.items() == null || Template.isOne(spec)) {
      logs.forEach(log -> live.addAll(List.of("--log", absolute(log))));
    }
    return new Commands(line(shadow), line(live), null);
  }

  private static Commands none(String obstacle) {
    return new Commands(null, null, obstacle);
  }

  private static String absolute(String name) {
    return Path.of(name).toAbsolutePath().toString();
  }

  private static String line(List<String> words) {
    return words.stream()
        .map(word -> PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}

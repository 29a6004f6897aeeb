package dev.pobga.logs.internal.playback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A folder of exports that a test writes, and what a learner is told of it. */
final class Exports {
  static final String COLUMNS = "time: day, item: campaign, spent: cost, value: revenue";
  static final String HEADER = "day,campaign,cost,revenue\n";

  final List<String> warnings = new ArrayList<>();
  boolean showsBudgets;
  private final Path folder;

  Exports(Path folder) {
    this.folder = folder;
  }

  Exports with(String name, String text) {
    return with(name, text.getBytes(UTF_8));
  }

  Exports with(String name, byte[] bytes) {
    try {
      Files.write(folder.resolve(name), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A daily spec of rewards by item, with these keys too. */
  static SpecFile spec(String keys) {
    return Playback.offline(
        SpecFile.parse(
            "spec.yaml",
            "{learner: ads, set: {total: 100}, %s%s%s}"
                .formatted(
                    keys.contains("feedback") || keys.contains("reward:")
                        ? ""
                        : "feedback: rewards, ",
                    keys.contains("algorithm") ? "" : "algorithm: {every: day}, ",
                    keys.replace("COLUMNS", COLUMNS))));
  }

  Playback open(String keys) {
    return Playback.open(spec(keys), folder.toString(), warnings::add);
  }

  /** Each round's final figures, as "values / spent". */
  List<String> rounds(String keys) {
    try (Playback playback = open(keys)) {
      return rounds(playback);
    }
  }

  static List<String> rounds(Playback playback) {
    List<String> rounds = new ArrayList<>();
    playback
        .log()
        .forEach(
            round ->
                rounds.add(
                    text(round.values())
                        + (round.spent() == null ? "" : " / " + text(round.spent()))));
    return rounds;
  }

  /**
   * What a learner is told, as "1 at 3: a=5 / a=2" for a report of the 1st made on the 3rd, and as
   * "plan 2" for the close that makes the plan for the 2nd.
   */
  List<String> told(String keys, boolean asHistory) {
    List<String> told = new ArrayList<>();
    try (Playback playback = open(keys)) {
      RoundSchedule.Listener listener =
          new RoundSchedule.Listener() {
            @Override
            public void round(ScheduledRound next) {
              report(next.round().reports().get(0));
            }

            @Override
            public void report(Round report) {
              told.add(text(playback.history(report, null), playback.items(), showsBudgets));
            }

            @Override
            public void advanceTo(long time) {
              told.add("plan " + day(time));
            }
          };
      if (asHistory) {
        playback.schedule().playWithLaterOutlooks(listener);
      } else {
        playback.schedule().play(listener);
      }
    }
    return told;
  }

  /** The same without the closes. */
  List<String> events(String keys) {
    return told(keys, true).stream().filter(each -> !each.startsWith("plan")).toList();
  }

  private static int day(long time) {
    return Instant.ofEpochMilli(time).atZone(ZoneOffset.UTC).getDayOfMonth();
  }

  private static String text(Event event, List<String> items, boolean withBudgets) {
    Event named = event.named(items.toArray(String[]::new));
    return day(event.time())
        + (event.reported() == null ? "" : " at " + day(event.reported()))
        + ": "
        + (event.total() == null ? "" : Text.number(event.total()))
        + (named.values() == null ? "" : text(named.values()))
        + (named.spent() == null ? "" : " / " + text(named.spent()))
        + (named.planned() == null || !withBudgets ? "" : " of " + text(named.planned()));
  }

  private static String text(Amounts amounts) {
    return IntStream.range(0, amounts.values().length)
        .mapToObj(i -> amounts.names()[i] + "=" + Text.number(amounts.values()[i]))
        .collect(Collectors.joining(" "));
  }

  private static String text(double[] numbers) {
    return Arrays.stream(numbers)
        .mapToObj(each -> Double.isNaN(each) ? "?" : Text.number(each))
        .collect(Collectors.joining(" "));
  }
}

package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows each page of docs/tutorials as its reader would. A fenced block with {@code title="NAME"}
 * is saved as that file, and one with {@code append="NAME"} is added to it. In a {@code console}
 * block each line that starts with {@code $} is run, and must print the lines below it, of which
 * {@code ...} stands for any number. No other kind of block is allowed, so that none goes
 * unchecked.
 */
class TutorialsIT {
  private static final Path ROOT = Path.of(System.getProperty("pobga.root", ".."));
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```([^\n]*)\n(.*?)^```$");
  private static final Pattern FILE = Pattern.compile("\\w+ (title|append)=\"(.+)\"");
  private static final Set<String> LIVE = Set.of("apply", "send", "show", "delete");

  private final Cluster cluster = TestBroker.newCluster();
  private @Nullable ServiceRuntime service;

  @TempDir private Path directory;

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("docs/tutorials"))) {
      return files.sorted().toList();
    }
  }

  @AfterEach
  void stop() {
    if (service != null) {
      service.close();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void theCommandsPrintWhatThePageShows(Path page) throws IOException {
    Matcher block = BLOCK.matcher(Files.readString(page));
    while (block.find()) {
      Matcher file = FILE.matcher(block.group(1));
      if (!file.matches()) {
        assertThat(block.group(1))
            .as("the kind of the block %s", block.group())
            .isEqualTo("console");
        for (String step : block.group(2).substring(2).split("(?m)^\\$ ", -1)) {
          follow(step.lines().toList());
        }
      } else if (file.group(1).equals("title")) {
        Files.writeString(directory.resolve(file.group(2)), block.group(2));
      } else {
        Files.writeString(
            directory.resolve(file.group(2)), block.group(2), StandardOpenOption.APPEND);
      }
    }
    assertThat(service).as("the service that the page starts").isNotNull();
  }

  /** Runs the command on the first line, and compares its output with the others. */
  private void follow(List<String> step) throws IOException {
    String command = step.get(0);
    String shown =
        step.stream()
            .skip(1)
            .map(line -> line.equals("...") ? "(?:.*\n)*" : Pattern.quote(line) + "\n")
            .collect(Collectors.joining());
    if (command.startsWith("./pobga show")) {
      // A learner's status is published a little after its decision.
      await()
          .pollDelay(Duration.ZERO)
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(() -> assertThat(run(command)).as(command).matches(shown));
    } else {
      assertThat(run(command)).as(command).matches(shown);
    }
  }

  /** What the command shows in a terminal. */
  private String run(String command) throws IOException {
    String[] sides = command.split(" > ", 2);
    List<String> words = Stream.of(sides[0].split(" ", -1)).map(this::located).toList();
    if (words.get(0).equals("cat")) {
      return Files.readString(Path.of(words.get(1)));
    }
    if (command.startsWith("head -n ")) {
      return Files.readAllLines(Path.of(words.get(3))).stream()
          .limit(Integer.parseInt(words.get(2)))
          .collect(Collectors.joining("\n", "", "\n"));
    }
    assertThat(words.get(0)).isEqualTo("./pobga");
    if (command.equals("./pobga serve")) {
      // The command itself runs until a signal comes, and on fixed ports.
      service = TestBroker.serve(cluster, 1);
      await().atMost(Duration.ofMinutes(1)).until(service::isRunning);
      return "";
    }
    List<String> args = new ArrayList<>(words.subList(1, words.size()));
    if (LIVE.contains(args.get(0))) {
      Stream.of(TestBroker.on(cluster)).forEach(word -> args.add(word.toString()));
    }
    StringWriter terminal = new StringWriter();
    StringWriter out = sides.length == 1 ? terminal : new StringWriter();
    int exit =
        Main.run(args.toArray(String[]::new), new PrintWriter(out), new PrintWriter(terminal));
    assertThat(exit).as("%s printed %s", command, terminal).isZero();
    if (sides.length > 1) {
      Files.writeString(directory.resolve(sides[1]), out.toString());
    }
    return terminal.toString().replace(directory + "/", "");
  }

  /** The reader's own files go to a temporary folder. */
  private String located(String word) {
    if (word.startsWith("examples/")) {
      return ROOT.resolve(word).toString();
    }
    return word.matches(".+\\.(yaml|csv|html)") ? directory.resolve(word).toString() : word;
  }
}

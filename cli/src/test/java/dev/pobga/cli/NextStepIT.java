package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A report's download is what {@code plan} prints, and its commands work as a shell reads them. */
class NextStepIT {
  private static final Cluster CLUSTER = TestBroker.newCluster();
  private static final String DEMAND =
      "set: {total: 10, spend: exactly}\nreward: {model: demand}\n";
  private static @Nullable ServiceRuntime service;

  @TempDir private Path directory;

  @BeforeAll
  static void start() {
    service = TestBroker.serve(CLUSTER, 1);
  }

  @AfterAll
  static void stop() {
    requireNonNull(service).close();
  }

  private Path write(String name, String text) throws IOException {
    Path folder = Files.createDirectories(directory.resolve("it's \"my\" $HOME <b> & `id`"));
    return Files.writeString(folder.resolve(name), text);
  }

  /** The page of a replay with these arguments, whose download has been checked. */
  private String report(Object... arguments) throws IOException {
    Path file = directory.resolve("report.html");
    Run.ok(words(List.of("replay", "--report", file), arguments));
    String page = Files.readString(file);
    assertThat(
            new String(Base64.getDecoder().decode(find("base64,([^\"]*)\">Download", page)), UTF_8))
        .isEqualTo(Run.ok(words(List.of("plan", "--csv"), arguments)).out());
    return page;
  }

  private static Object[] words(List<Object> first, Object[] rest) {
    List<Object> all = new ArrayList<>(first);
    all.addAll(List.of(rest));
    return all.toArray();
  }

  private static String find(String regex, String page) {
    Matcher match = Pattern.compile(regex).matcher(page);
    assertThat(match.find()).as(regex).isTrue();
    return match.group(1);
  }

  /** Has a real shell split the page's command into words, and runs them. */
  private static Run paste(String id, String page) throws IOException {
    String command =
        find("id=\"" + id + "\">([^<]*)</pre>", page)
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&quot;", "\"")
            .replace("&amp;", "&");
    Process shell =
        new ProcessBuilder("sh", "-c", "pobga() { printf '%s\\n' \"$@\"; }; " + command).start();
    Object[] words = new String(shell.getInputStream().readAllBytes(), UTF_8).lines().toArray();
    return Run.ok(TestBroker.on(CLUSTER, words));
  }

  private static Fields show(String learner) {
    return Run.ok(TestBroker.on(CLUSTER, "show", learner, "--json")).json();
  }

  @Test
  void aSpecWithNoItemsGoesLiveFromSeveralLogsAndAnOutlook() throws IOException {
    Path spec =
        write(
            "a spec.yaml",
            "learner: lone\n"
                + DEMAND
                + "forecast: {}\n"
                + "algorithm: {every: day, clock_from: 2026-01-05}\n"
                + "log: {time: day}");
    String page =
        report(
            spec,
            write("week 1.csv", "day,=a,<b>\n2026-01-01,9,1\n2026-01-02,9,1\n"),
            write("week 2.csv", "day,=a,<b>\n2026-01-03,9,1\n2026-01-04,9,1\n"),
            "--outlook",
            write("to come.csv", "time,total\n2026-01-05,8\n"));

    Run applied = paste("apply", page);
    assertThat(applied.err()).contains("4 rounds of history").doesNotContain("warning");
    Fields shadow = show("lone");
    assertThat(shadow.numbers("amounts").values()).containsExactly(4.0, 4.0);
    assertThat(shadow.numbers("proposed").get("=a")).isGreaterThan(6);

    assertThat(paste("publish", page).out()).contains("lone: changed");
    assertThat(show("lone").numbers("amounts").get("=a")).isGreaterThan(6);
  }

  @Test
  void aTemplateGoesLive() throws IOException {
    Path spec = write("many.yaml", "learner: many\n" + DEMAND + "log: {learner: product}");
    String page =
        report(spec, write("log.csv", "product,a,b\n" + "o'tea,9,1\nrye,1,9\n".repeat(30)));

    assertThat(paste("apply", page).out()).contains("many.o'tea: created", "many.rye: created");
    Fields shadow = show("many.rye");
    assertThat(shadow.numbers("amounts").values()).containsExactly(5.0, 5.0);
    assertThat(shadow.numbers("proposed").get("b")).isGreaterThan(7);
    assertThat(paste("publish", page).out()).contains("many.rye: changed");
  }

  @Test
  void aSpecThatCannotRunLiveGetsTheReasonAndNoCommand() throws IOException {
    Path spec = write("rival.yaml", "learner: a\n" + DEMAND + "algorithm: {name: rolling}");
    assertThat(report(spec, write("log.csv", "a,b\n9,1\n")))
        .contains("cannot run this spec in shadow mode")
        .doesNotContain("id=\"apply\"");
  }
}

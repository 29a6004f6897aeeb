package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The heaviest specs that are accepted, on one partition with a small learner. It prints times. */
@Tag("slow")
class IsolationSlowIT {
  private static final int EVENTS = 200;

  @TempDir Path directory;
  private final Random random = new Random(1);

  private static String list(int count, IntFunction<Object> each) {
    return IntStream.range(0, count).mapToObj(each).toList().toString();
  }

  private static String spec(int items, String set, String rest) {
    return "{items: %s, set: %s, reward: {model: demand}, %s}"
        .formatted(list(items, i -> "i" + i), set, rest);
  }

  private String polytope(int items, int rows) {
    IntFunction<Object> row =
        c ->
            "{max: %d, weights: {%s}}"
                .formatted(
                    20 * items + random.nextInt(5 * items),
                    IntStream.range(0, items)
                        .mapToObj(i -> "i" + i + ": " + (1 + random.nextInt(9)))
                        .collect(Collectors.joining(", ")));
    return spec(items, "{kind: polytope, max: 20, constraints: %s}".formatted(list(rows, row)), "");
  }

  private void observe(Api api, String learner, int items, int events) {
    String body =
        Stream.generate(
                () -> "{'values': %s}".formatted(list(items, i -> random.nextInt(4 + i % 13))))
            .limit(events)
            .collect(Collectors.joining("\n"));
    api.call("POST", Api.of(learner) + "/observations", body).expect(202);
  }

  private static void print(String what, long since) {
    System.out.printf("%s: %,d ms%n", what, (System.nanoTime() - since) / 1_000_000);
  }

  @Test
  void aSmallLearnerDecidesWhileHeavyOnesAreBehind() throws Exception {
    try (Child serve =
        Child.of(
            Main.class,
            directory,
            "serve",
            "--port",
            0,
            "--broker-port",
            0,
            "--data-dir",
            directory.resolve("data"),
            "--partitions",
            1)) {
      Api api = new Api(serve.awaitApi());
      assertThat(api.call("PUT", Api.of("over"), polytope(90, 90)).error(400)).contains("90 items");
      api.put("small", spec(2, "{total: 10}", ""));
      api.put("square", polytope(85, 85));
      api.put("wide", polytope(570, 2));
      api.put("ahead", spec(2000, "{total: 9000}", "forecast: {lead: 10}"));
      api.put("net", spec(2, "{total: 10}", "network: {agents: 71, topology: complete}"));
      Map.of("square", 85, "wide", 570, "ahead", 2000)
          .forEach((learner, items) -> observe(api, learner, items, EVENTS));
      for (int block = 2; block <= 6; block++) {
        long sent = System.nanoTime();
        observe(api, "small", 2, 1);
        api.awaitBlock("small", block);
        print("the small learner's decision", sent);
      }
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  api.get("v1/learners").json().map().get("lag") instanceof Number lag
                      && lag.longValue() > EVENTS);
      assertThat(api.get(Api.of("square")).body()).doesNotContain("\"held\":0,");

      long asked = System.nanoTime();
      assertThat(api.call("DELETE", Api.of("wide"), "").status()).isBetween(200, 202);
      await().atMost(Duration.ofSeconds(30)).until(() -> api.get(Api.of("wide")).status() == 404);
      print("DELETE", asked);

      asked = System.nanoTime();
      assertThat(serve.stop().exit()).isZero();
      print("SIGTERM", asked);
    }
  }
}

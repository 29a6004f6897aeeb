package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyLearnersIT {
  private static final int PRODUCTS = 200;
  private static final int DAYS = 6;

  private final Cluster cluster = TestBroker.newCluster();

  @TempDir private Path folder;

  private Run ok(Object... args) {
    return Run.ok(TestBroker.on(cluster, args));
  }

  private Path template(String name, String keys) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".yaml"),
        "{learner: %s, set: {total: 12}, reward: {model: demand}, %s, log: {time: day, learner: product, item: store, value: units}}"
            .formatted(name, keys));
  }

  private Path log(String name, int stores) throws IOException {
    Random random = new Random(stores);
    List<String> rows = new ArrayList<>(List.of("day,product,store,units"));
    for (int n = 0; n < DAYS * PRODUCTS * stores; n++) {
      int product = n / stores % PRODUCTS;
      rows.add(
          "%d,thé @%d,s%d,%d"
              .formatted(
                  n / stores / PRODUCTS, product, n % stores + product % 2, random.nextInt(9)));
    }
    return Files.write(folder.resolve(name), rows);
  }

  @Test
  void liveLearnersEndWhereReplayDoes() throws IOException {
    Path log = log("log.csv", 3);
    Path fewer = log("fewer.csv", 2);
    Path open = template("open", "feedback: observations");
    Path closed = template("closed", "feedback: gradients");
    Path pretrained = template("pretrained", "feedback: observations");
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 4)) {
      await().atMost(Duration.ofMinutes(1)).until(runtime::isRunning);
      assertThat(ok("apply", open, "--log", log).out().lines())
          .hasSize(PRODUCTS)
          .contains("open.thé ~400: created");
      assertThat(ok("send", open, log).out())
          .isEqualTo("open: sent 1,200 events to 200 learners\n");
      Run replayed = Run.ok("replay", open, log, "--json");
      assertSame(replayed);
      assertGainIsSummed(runtime, replayed.result().number("reward"));

      Fields sent = ok("send", closed, log, "--json").json();
      assertThat(sent.objects("learners").get(0).map())
          .containsEntry("value", "thé @0")
          .containsEntry("sent", (long) DAYS);
      assertSame(Run.ok("replay", closed, log, "--json"));

      ok("apply", pretrained, "--history", log);
      ok("send", pretrained, log);
      assertSame(Run.ok("replay", pretrained, log, "--history", log, "--json"));
      assertThat(Run.of(TestBroker.on(cluster, "apply", pretrained, "--history", log)).err())
          .contains("only for a new one");

      assertThat(ok("send", open, fewer).err()).isEmpty();
      assertThat(Run.of(TestBroker.on(cluster, "send", open, log("more.csv", 4))).err())
          .contains("learner 'open.thé ~400' (for 'thé @0')", "has other items");
      List<Fields> previews =
          ok("apply", open, "--log", fewer, "--dry-run", "--json").json().objects("learners");
      assertThat(previews)
          .hasSize(PRODUCTS)
          .allMatch(each -> each.numbers("plan_now").size() == 3)
          .allMatch(each -> each.numbers("plan_after").size() == 2);
    }
  }

  private void assertGainIsSummed(ServiceRuntime runtime, double earned) {
    try (ApiServer web = new ApiServer(new Access(Access.LOOPBACK, 0, null))) {
      runtime.attach(web);
      Api api = new Api(web.address());
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () -> {
                Api.Reply sums = api.get("v1/gain?prefix=open.");
                assertThat(sums.status()).isEqualTo(200);
                assertThat(sums.json().whole("learners")).isEqualTo(PRODUCTS);
                assertThat(sums.json().objects("gains").get(0).number("earned"))
                    .isCloseTo(earned, within(1e-6));
                assertThat(api.get("metrics").body()).contains("pobga_gain_amount{");
              });
      assertThat(ok("show", "open", "--json").json().objects("gains").get(0).number("earned"))
          .isCloseTo(earned, within(1e-6));
    }
  }

  private void assertSame(Run replay) {
    Map<String, Fields> live = new HashMap<>();
    TopicScan.all(
        cluster,
        cluster.topics().decisions(),
        (key, record) -> live.put(key, Format.read(AvroSchema.DECISION, record.value())));
    assertThat(replay.json().objects("learners"))
        .hasSize(PRODUCTS)
        .allSatisfy(
            each -> {
              Fields decision = live.get(each.text("learner"));
              assertThat(decision.whole("events")).isGreaterThanOrEqualTo(DAYS);
              assertThat(decision.numbers("amounts"))
                  .isEqualTo(each.objects("results").get(0).numbers("next_plan"));
            });
  }
}

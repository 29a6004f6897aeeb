package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One live run, with a restart, revisions and a clock, and then its journal as it is and altered.
 */
class JournalIT {
  private static final Duration WAIT = Duration.ofMinutes(1);
  private static final String SPEC =
      "{learner: shop, items: [%s], set: {total: %d}, reward: {model: demand}, journal: %b,"
          + " algorithm: {block: 3, max_wait: 300ms}}";
  private static final String NETWORK =
      "{learner: ring, items: [a, b], set: {total: 9}, journal: true, algorithm: {block: 2},"
          + " network: {agents: 3, topology: ring}}";

  @TempDir static Path directory;
  private static Cluster cluster;
  private static Path spec;

  @BeforeAll
  static void runLive() throws IOException {
    cluster = TestBroker.newCluster();
    spec = Files.writeString(directory.resolve("shop.yaml"), SPEC.formatted("a, b", 10, true));
    Random random = new Random(1);
    try (Sender sender = new Sender(cluster)) {
      try (ServiceRuntime first = TestBroker.serve(cluster, 4)) {
        await().atMost(WAIT).until(first::isRunning);
        apply(sender, SPEC.formatted("a, b", 10, false));
        send(sender, random, 0, 6, "a", "b");
        apply(sender, SPEC.formatted("a, b", 10, true));
        apply(sender, NETWORK);
        send(sender, random, 6, 7, "a", "b");
        await().atMost(WAIT).until(() -> reasons().contains("max_wait"));
        for (int n = 0; n < 60; n++) {
          sender.send(
              "ring@" + (n % 3 + 1), FeedbackKind.GRADIENTS, Event.of(random.nextDouble(), n % 3));
        }
        handled(sender, FeedbackKind.GRADIENTS);
      }
      try (ServiceRuntime second = TestBroker.serve(cluster, 4)) {
        await().atMost(WAIT).until(second::isRunning);
        // The first of these repeats an id from before the journal's snapshot.
        send(sender, random, 5, 1, "a", "b");
        apply(sender, SPEC.formatted("c, b, a", 14, true));
        send(sender, random, 13, 9, "a", "c");
        await()
            .atMost(WAIT)
            .until(
                () -> Run.ok(on(cluster, "show", "shop", "--json")).json().whole("events") == 22);
        control(sender, random);
      }
    }
  }

  /** Puts a learner of its own through every control. */
  private static void control(Sender sender, Random random) {
    apply(sender, SPEC.formatted("a, b", 10, true).replace("shop", "held.1"));
    Path export = directory.resolve("held.jsonl");
    Run.ok(on(cluster, "pause", "held"));
    for (int n = 0; n < 4; n++) {
      sender.send(
          "held.1",
          FeedbackKind.OBSERVATIONS,
          Event.of(9 * random.nextDouble(), 1).withTime(n * 86_400_000L));
    }
    handled(sender, FeedbackKind.OBSERVATIONS);
    Run.ok(on(cluster, "export", "held", "--out", export));
    Run.ok(on(cluster, "rollback", "held.1", "--to", "1970-01-04"));
    Run.ok(on(cluster, "resume", "held"));
    Run.ok(on(cluster, "import", export, "--replace"));
  }

  private static Object[] on(Cluster where, Object... args) {
    return TestBroker.on(where, args);
  }

  private static void apply(Sender sender, String text) {
    sender.apply(SpecFile.parse("spec", text));
    assertThat(new Deployment(cluster).awaitHandled(cluster.topics().specs(), () -> {})).isTrue();
  }

  private static void send(Sender sender, Random random, int first, int count, String... items) {
    for (int n = first; n < first + count; n++) {
      double[] demand = {9 * random.nextDouble(), 4 * random.nextDouble()};
      sender.send(
          "shop",
          FeedbackKind.OBSERVATIONS,
          Event.of(n < 13 ? Amounts.inOrder(demand) : new Amounts(items, demand)).withId("e" + n));
    }
    handled(sender, FeedbackKind.OBSERVATIONS);
  }

  private static void handled(Sender sender, FeedbackKind kind) {
    sender.flush();
    assertThat(new Deployment(cluster).awaitHandled(cluster.topics().feedback(kind), () -> {}))
        .isTrue();
  }

  private static List<String> reasons() {
    return TestBroker.records(cluster, cluster.topics().decisions()).stream()
        .map(record -> Format.read(AvroSchema.DECISION, record.value()).text("reason"))
        .toList();
  }

  /** Verifies a copy of the deployment, with its learner's journal edited. */
  private static Run verifyEdited(Consumer<List<JournalEntry>> edit) throws Exception {
    Cluster copy = TestBroker.newCluster();
    TopicSetup.ensure(copy, 1);
    List<JournalEntry> entries = new ArrayList<>();
    TopicScan.all(
        cluster,
        cluster.topics().journal(),
        (key, record) -> {
          if (key.equals("shop")) {
            entries.add(JournalEntry.decode(record.value()));
          }
        });
    edit.accept(entries);
    try (KafkaProducer<byte[], byte[]> producer = copy.producer()) {
      for (JournalEntry entry : entries) {
        producer
            .send(
                new ProducerRecord<>(
                    copy.topics().journal(), "shop".getBytes(UTF_8), entry.encode()))
            .get();
      }
      for (ConsumerRecord<byte[], byte[]> record :
          TestBroker.records(cluster, cluster.topics().decisions())) {
        if (new String(record.key(), UTF_8).equals("shop")) {
          producer
              .send(new ProducerRecord<>(copy.topics().decisions(), record.key(), record.value()))
              .get();
        }
      }
    }
    return Run.of(on(copy, "replay", spec, "journal:", "--verify"));
  }

  private static void replaceFirstEvent(List<JournalEntry> entries, UnaryOperator<Event> change) {
    JournalEntry old =
        entries.stream()
            .filter(each -> each.kind() == JournalEntry.Kind.EVENT)
            .findFirst()
            .orElseThrow();
    entries.set(
        entries.indexOf(old),
        new JournalEntry(
            old.sequence(),
            old.kind(),
            old.time(),
            old.text(),
            Events.encode(change.apply(Events.decode(old.bytes()))),
            old.decisions(),
            old.previous(),
            old.digest()));
  }

  @Test
  void theJournalReproducesEveryDecisionSinceItWasTurnedOn() {
    assertThat(reasons()).contains("max_wait", "revision", "block");
    Fields audit = Run.ok(on(cluster, "replay", spec, "journal:", "--verify", "--json")).json();
    assertThat(audit.flag("verified")).isTrue();
    assertThat(audit.whole("decisions"))
        .isGreaterThanOrEqualTo(8)
        .isEqualTo(audit.whole("on_topic"));
  }

  @Test
  void everyControlIsReproduced() {
    Fields audit =
        Run.ok(on(cluster, "replay", spec, "journal:held.1", "--verify", "--json")).json();
    assertThat(audit.flag("verified")).isTrue();
    assertThat(audit.whole("decisions"))
        .isGreaterThanOrEqualTo(6)
        .isEqualTo(audit.whole("on_topic"));
  }

  @Test
  void asyncMixingIsReproduced() {
    Fields audit = Run.ok(on(cluster, "replay", spec, "journal:ring", "--verify", "--json")).json();
    assertThat(audit.whole("on_topic")).isEqualTo(33);
  }

  @Test
  void anUntouchedCopyPasses() throws Exception {
    assertThat(verifyEdited(entries -> {}).out()).contains("shop: verified");
  }

  @Test
  void anAlteredEventIsNamedWithTheFirstDecisionThatItChanges() throws Exception {
    Run run = verifyEdited(entries -> replaceFirstEvent(entries, event -> Event.of(0, 50)));
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).contains("(event) was altered", "block 5: ", "was published as");
  }

  @Test
  void anAlterationThatChangesNoPlanFailsToo() throws Exception {
    Run run = verifyEdited(entries -> replaceFirstEvent(entries, event -> event.withId("other")));
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out().lines()).singleElement().asString().contains("was altered");
  }

  /** Puts first the journal of an earlier learner, whose one decision today's would not make. */
  private static void prependOutdated(List<JournalEntry> entries, byte[] edition) {
    String rewards = "{learner: shop, items: [a, b], set: {total: 9}, feedback: rewards}";
    entries.add(
        0, new JournalEntry(1, JournalEntry.Kind.SNAPSHOT, 1, "", edition, List.of(), 0, 0));
    entries.add(
        1, new JournalEntry(2, JournalEntry.Kind.SPEC, 1, rewards, new byte[0], List.of(7L), 0, 0));
    for (int n = 0; n < entries.size(); n++) {
      JournalEntry old = entries.get(n);
      long previous = n == 0 ? 0 : entries.get(n - 1).digest();
      entries.set(
          n,
          new JournalEntry(
                  n + 1,
                  old.kind(),
                  old.time(),
                  old.text(),
                  old.bytes(),
                  old.decisions(),
                  previous,
                  0)
              .sealed());
    }
  }

  @Test
  void aDifferenceIsExplainedOnlyInUntouchedEntriesOfTheFirstRelease() throws Exception {
    Run both =
        verifyEdited(
            entries -> {
              replaceFirstEvent(entries, event -> Event.of(0, 50));
              prependOutdated(entries, new byte[0]);
            });
    assertThat(both.exit()).isEqualTo(1);
    assertThat(both.out().lines())
        .satisfiesExactly(
            old -> assertThat(old).contains("block 1: ", "first release", "rare large outcomes"),
            since -> assertThat(since).contains("block 5: ").doesNotContain("first release"));

    assertThat(verifyEdited(entries -> prependOutdated(entries, JournalEntry.editionBytes())).out())
        .contains("block 1: ")
        .doesNotContain("first release");
    Run altered =
        verifyEdited(
            entries -> {
              prependOutdated(entries, new byte[0]);
              replaceFirstEvent(entries, event -> event.withId("other"));
            });
    assertThat(altered.out()).contains("was altered", "block 1: ").doesNotContain("first release");
  }

  @Test
  void missingEntriesFail() throws Exception {
    assertThat(verifyEdited(entries -> entries.remove(entries.size() - 5)).out())
        .contains("one was removed");
    assertThat(
            verifyEdited(entries -> entries.subList(entries.size() - 5, entries.size()).clear())
                .out())
        .contains("the journal does not give it");
  }

  @Test
  void aTopicReplaysUnderAnotherSpecAndLeavesNoTrace() throws Exception {
    Path other =
        Files.writeString(
            directory.resolve("other.yaml"),
            "{learner: shop, items: [b, a], set: {total: 100}, reward: {model: demand}}");
    String topic = cluster.topics().feedback(FeedbackKind.OBSERVATIONS);
    Set<String> before = groupsAndEnds();
    Run whole = Run.ok(on(cluster, "replay", other, "topic:" + topic, "--json"));
    assertThat(whole.json().whole("rounds")).isEqualTo(22);
    assertThat(whole.err()).contains("1 events repeat an id", "left out: 'c'");
    // The arrays were sent as (a, b), and only a's demand is ever above 4.
    assertThat(
            Run.ok(on(cluster, "replay", other, "topic:shop", "--to", 13, "--json"))
                .json()
                .object("best_fixed")
                .numbers("plan")
                .get("a"))
        .isGreaterThan(4);
    assertThat(
            Run.ok(
                    on(
                        cluster,
                        "replay",
                        other,
                        "topic:observations",
                        "--from",
                        3,
                        "--to",
                        10,
                        "--json"))
                .json()
                .whole("rounds"))
        .isEqualTo(7);
    assertThat(
            Run.ok(on(cluster, "replay", other, "journal:", "--from", "2020-01-01", "--json"))
                .json()
                .whole("rounds"))
        .isEqualTo(17);
    assertThat(Run.of(on(cluster, "replay", other, "topic:shop", "--from", "2999-01-01")).err())
        .contains("no events");
    assertThat(Run.of(on(cluster, "replay", other, "topic:ring")).err())
        .contains("holds gradients", "cannot show");
    assertThat(groupsAndEnds()).isEqualTo(before);
  }

  private static Set<String> groupsAndEnds() throws Exception {
    Set<String> state = new TreeSet<>();
    try (Admin admin = cluster.admin()) {
      admin.listGroups().all().get().forEach(group -> state.add(group.groupId()));
    }
    Stream.concat(cluster.topics().inputs().stream(), cluster.topics().outputs().stream())
        .forEach(
            topic ->
                new Deployment(cluster)
                    .ends(topic)
                    .forEach((part, end) -> state.add(part + " " + end)));
    return state;
  }

  @Test
  void loggedRewardsArePairedWithThePlansThatEarnedThem() throws Exception {
    Cluster own = TestBroker.newCluster();
    Path ads =
        Files.writeString(
            directory.resolve("ads.yaml"),
            "{learner: ads, items: [a, b], set: {total: 10}, feedback: rewards}");
    try (ServiceRuntime runtime = TestBroker.serve(own.withDefault("commit.interval.ms", "10"), 1);
        PobgaClient client =
            PobgaClient.connect(runtime.cluster().settings(), own.topics().prefix());
        DecisionFeed feed = client.follow("ads")) {
      client.apply(Files.readString(ads));
      for (int n = 0; n < 40; n++) {
        Decision decision = feed.next(WAIT).orElseThrow();
        Map<String, Double> plan = decision.amounts();
        client.sendRewards(
            "ads",
            Feedback.of(Map.of("a", 2 * Math.sqrt(plan.get("a")), "b", Math.sqrt(plan.get("b"))))
                .answering(decision));
      }
      client.flush();
    }
    Fields result = Run.ok(on(own, "replay", ads, "topic:ads", "--json")).json();
    assertThat(result.flag("model_based")).isTrue();
    assertThat(result.object("best_fixed").numbers("plan").get("a")).isCloseTo(8, within(0.7));
  }
}

package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Learners that fail, lack their plug-in or are slow, beside one that does none of these. */
class IsolationTopologyTest {
  private static final String OBSERVATIONS =
      TestTopology.TOPICS.feedback(FeedbackKind.OBSERVATIONS);
  private static final String SHAPE = "items: [a, b]; set: {total: 10}; algorithm: {block: 2}; ";
  private static final String PLAIN = SHAPE + "reward: {model: demand}";
  private static final String OWN = SHAPE + "reward: {model: scripted}";

  /** What the plug-in does before each gradient. */
  private static final ThreadLocal<Consumer<double[]>> SCRIPT = new ThreadLocal<>();

  /** A linear model that a test can make slow or faulty. */
  public static final class Scripted implements RewardModel.Kind, RewardModel {
    @Override
    public String name() {
      return "scripted";
    }

    @Override
    public RewardModel create(List<String> items, Map<String, Object> options) {
      return this;
    }

    @Override
    public double reward(double[] plan, double[] observation) {
      return Vectors.dot(plan, observation);
    }

    @Override
    public void gradient(double[] plan, double[] observation, double[] out) {
      SCRIPT.get().accept(observation);
      Vectors.copy(observation, out);
    }
  }

  @TempDir Path directory;
  private final ClassLoader withoutPlugIn = Thread.currentThread().getContextClassLoader();
  private ClassLoader withPlugIn;
  private TestTopology topology;

  @BeforeEach
  void start() throws IOException {
    Path services = Files.createDirectories(directory.resolve("plug-in/META-INF/services"));
    Files.writeString(services.resolve(RewardModel.Kind.class.getName()), Scripted.class.getName());
    withPlugIn =
        new URLClassLoader(new URL[] {directory.resolve("plug-in").toUri().toURL()}, withoutPlugIn);
    Thread.currentThread().setContextClassLoader(withPlugIn);
    SCRIPT.set(observation -> {});
    topology = new TestTopology(directory.resolve("state"), Format.JSON);
  }

  @AfterEach
  void stop() {
    Thread.currentThread().setContextClassLoader(withoutPlugIn);
    topology.close();
  }

  private void restart(ClassLoader loader) {
    List<KeyValue<Bytes, byte[]>> stored = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all =
        topology.driver.<Bytes, byte[]>getKeyValueStore(Topics.STATE_STORE).all()) {
      all.forEachRemaining(stored::add);
    }
    topology.close();
    Thread.currentThread().setContextClassLoader(loader);
    topology = new TestTopology(directory.resolve("state"), Format.JSON);
    topology.driver.<Bytes, byte[]>getKeyValueStore(Topics.STATE_STORE).putAll(stored);
  }

  private void observe(String key, int from, int to) {
    for (int k = from; k < to; k++) {
      topology.send(
          OBSERVATIONS, key, "{'id': 'e%d', 'values': [%d, %d]}".formatted(k, k, 3 + k % 4));
    }
  }

  private void runFor(int millis) {
    for (int passed = 0; passed < millis; passed += 50) {
      topology.workNanos.addAndGet(Duration.ofMillis(50).toNanos());
      topology.driver.advanceWallClockTime(Duration.ofMillis(50));
    }
  }

  private List<String> plans() {
    return topology.decisions().stream()
        .map(d -> d.whole("revision") + " " + d.whole("block") + " " + d.map().get("amounts"))
        .toList();
  }

  private void delete(String key) {
    topology.send(TestTopology.TOPICS.specs(), key, null);
  }

  private void takeASecondForEachEvent() {
    SCRIPT.set(observation -> topology.workNanos.addAndGet(Duration.ofSeconds(1).toNanos()));
  }

  @Test
  void aLearnerThatThrowsIsSetAsideAndLaterDecidesAsIfItHadNot() {
    topology.apply("x", OWN);
    observe("x", 0, 12);
    List<String> undisturbed = plans();
    delete("x");

    SCRIPT.set(
        observation -> {
          if (observation[0] == 3) {
            throw new NoClassDefFoundError("org/Gone");
          }
        });
    topology.apply("x", OWN);
    observe("x", 0, 12);
    List<String> disturbed = new ArrayList<>(plans());
    Fields status = topology.status("x");
    assertThat(status.map())
        .contains(entry("state", "set aside"), entry("used", 3L), entry("held", 9L));
    assertThat(status.text("problem")).contains("NoClassDefFoundError: org/Gone");
    topology.apply("other", PLAIN);
    observe("other", 0, 2);
    assertThat(plans()).hasSize(2);

    SCRIPT.set(observation -> {});
    topology.driver.advanceWallClockTime(Duration.ofSeconds(10));
    runFor(500);
    disturbed.addAll(plans());
    assertThat(disturbed).hasSize(7).isEqualTo(undisturbed);
    assertThat(topology.rejections()).isEmpty();
  }

  @Test
  void aNewSpecRepairsALearnerThatThrows() {
    SCRIPT.set(
        observation -> {
          throw new IllegalStateException("no licence");
        });
    topology.apply("x", OWN);
    observe("x", 0, 4);
    topology.apply("x", PLAIN);
    assertThat(topology.status("x").map()).contains(entry("state", "running"), entry("used", 4L));
  }

  @Test
  void aLearnerWithoutItsPlugInWaitsForItOrARepairOrDeletion() {
    for (String key : List.of("back", "repaired", "deleted")) {
      topology.apply(key, OWN);
      observe(key, 0, 3);
    }
    topology.apply("net", OWN + "; network: {agents: 2}");
    restart(withoutPlugIn);
    observe("back", 3, 6);
    Fields status = topology.status("back");
    assertThat(status.map()).contains(entry("state", "set aside"), entry("held", 3L));
    assertThat(status.text("problem")).contains("scripted");

    observe("repaired", 3, 6);
    topology.apply("repaired", PLAIN.replace("total: 10", "total: 4"));
    assertThat(topology.status("repaired").map())
        .contains(entry("state", "running"), entry("used", 6L));
    assertThat(topology.history("repaired"))
        .first()
        .satisfies(block -> assertThat(Vectors.sum(block.plan())).isLessThan(4.001));
    topology.decisions();
    delete("deleted");
    delete("net");
    assertThat(topology.output(TestTopology.TOPICS.decisions()).readKeyValuesToMap())
        .containsKeys("deleted", "net@1", "net@2")
        .allSatisfy((key, value) -> assertThat(value).isNull());

    restart(withPlugIn);
    observe("back", 6, 7);
    assertThat(topology.status("back").map())
        .contains(entry("state", "running"), entry("used", 7L));
  }

  @Test
  void aSlowLearnerTakesTurnsAndDecidesTheSameThroughARevision() {
    List<List<String>> runs = new ArrayList<>();
    for (boolean slow : List.of(false, true)) {
      if (slow) {
        takeASecondForEachEvent();
      }
      topology.apply("x", OWN);
      observe("x", 0, 8);
      topology.apply("x", OWN.replace("total: 10", "total: 20"));
      observe("x", 8, 12);
      List<String> plans = new ArrayList<>(plans());
      assertThat(plans).hasSize(slow ? 1 : 8);
      runFor(2500);
      plans.addAll(plans());
      runs.add(plans);
      delete("x");
    }
    assertThat(runs.get(1)).isEqualTo(runs.get(0));
    assertThat(topology.rejections()).isEmpty();
  }

  @Test
  void aSmallLearnerPassesSlowOnesWhichShareAlikeAndCanBeDeleted() {
    List.of("a", "b").forEach(key -> topology.apply(key, OWN));
    topology.apply("small", PLAIN);
    takeASecondForEachEvent();
    observe("a", 0, 30);
    observe("b", 0, 30);
    topology.decisions();
    observe("small", 0, 2);
    assertThat(topology.decisions()).extracting(d -> d.text("learner")).containsExactly("small");
    runFor(1500);
    assertThat(topology.history("b").size())
        .isGreaterThan(1)
        .isCloseTo(topology.history("a").size(), Offset.offset(1));

    delete("a");
    topology.decisions();
    topology.apply("a", PLAIN);
    runFor(1000);
    assertThat(topology.status("a").map()).contains(entry("state", "running"), entry("used", 0L));
    assertThat(topology.rejections())
        .hasSizeGreaterThan(10)
        .allSatisfy(r -> assertThat(r.text("reason")).contains("was deleted"));
  }

  @Test
  void aClockThatMovesManyPeriodsClosesThemInTurns() {
    topology.apply(
        "x",
        "items: [a, b]; set: {total: 10}; reward: {model: scripted}; algorithm: {every: day,"
            + " clock_from: 2026-01-01}");
    takeASecondForEachEvent();
    topology.send(OBSERVATIONS, "x", "{'values': [1, 2]}");
    topology.send(
        OBSERVATIONS,
        "x",
        "{'time': %d}".formatted(Instant.parse("2026-01-21T12:00:00Z").toEpochMilli()));
    assertThat(plans()).hasSizeLessThan(3);
    runFor(1000);
    assertThat(topology.status("x").map()).contains(entry("block", 21L), entry("held", 0L));
  }

  @Test
  void aSpecThatIsTooMuchWorkIsRefusedOnTheTopic() {
    topology.apply("x", PLAIN + "; network: {agents: 316, topology: complete}");
    assertThat(topology.decisions()).isEmpty();
    assertThat(topology.rejections())
        .singleElement()
        .satisfies(r -> assertThat(r.text("reason")).contains("2,500 edges, not 49,770"));
  }
}

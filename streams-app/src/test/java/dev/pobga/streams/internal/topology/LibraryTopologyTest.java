package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.library.LocalDecision;
import dev.pobga.library.LocalLearner;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library makes the service's plans, however often it is saved and restored. */
class LibraryTopologyTest {
  private static final Topics TOPICS = TestTopology.TOPICS;
  private static final Map<String, String> SPECS =
      Map.of(
          "observations counted", "reward: {model: demand}; algorithm: {block: 3, max_wait: 10h}",
          "gradients boosted", "algorithm: {block: 2, boost: true}",
          "rewards daily", "feedback: rewards; algorithm: {every: day, timezone: Asia/Tokyo}",
          "rewards paced",
              "feedback: rewards; algorithm: {every: day}; pace: {total: 500, per: week}",
          "observations sales",
              "reward: {model: demand, censored: true}; algorithm: {every: day}; forecast: {lead:"
                  + " 1}");

  private static String spec(String name, String items) {
    return "items: %s; set: {total: 100}; %s".formatted(items, SPECS.get(name));
  }

  private static String whole(String name, String items) {
    return ("learner: " + name + "; " + spec(name, items)).replace("; ", "\n");
  }

  @Test
  void thePlansAreTheSameBitForBit(@TempDir Path directory) {
    Random random = new Random(1);
    Instant now = TestTopology.START;
    Map<String, LocalLearner> learners = new TreeMap<>();
    Map<String, Fields> published = new HashMap<>();
    try (TestTopology topology = new TestTopology(directory, Format.AVRO)) {
      for (String name : SPECS.keySet()) {
        topology.apply(name, spec(name, "[a, b, c]"));
        learners.put(name, LocalLearner.start(whole(name, "[a, b, c]"), now));
      }
      for (int step = 1; step <= 30; step++) {
        // Once, both are away for several periods.
        Duration pause = Duration.ofHours(step == 12 ? 80 : 7);
        topology.driver.advanceWallClockTime(pause);
        now = now.plus(pause);
        for (String name : List.copyOf(learners.keySet())) {
          LocalLearner learner = learners.get(name);
          String event =
              Json.write(
                  Json.object(
                      "id",
                      step - step % 9 / 8,
                      "values",
                      Json.object("a", 20 * random.nextDouble(), "b", random.nextInt(9))));
          topology.send("pobga." + name.split(" ", -1)[0], name, event);
          learner.feedback(event, now);
          if (step == 6) {
            String outlook = "{\"total\": 70, \"max\": {\"a\": 30}}";
            topology.send(TOPICS.outlooks(), name, outlook);
            learner.outlook(outlook, now);
          } else if (step == 20) {
            topology.apply(name, spec(name, "[b, a, d]"));
            learner.revise(whole(name, "[b, a, d]"), now);
          }
          learners.put(name, step % 4 == 0 ? LocalLearner.restore(learner.save()) : learner);
        }
        topology.decisions().forEach(each -> published.put(each.text("learner"), each));
        for (String name : learners.keySet()) {
          LocalDecision decision = learners.get(name).decision();
          Fields expected = published.get(name);
          assertThat(List.of(decision.block(), decision.amounts(), decision.probe()))
              .as("%s at step %d", name, step)
              .containsExactly(
                  expected.whole("block"), expected.numbers("amounts"), expected.numbers("probe"));
        }
      }
      assertThat(topology.rejections()).isEmpty();
      assertThat(published.values()).allMatch(each -> each.whole("block") > 10);
    }
  }
}

package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.SimulatedKafka.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Rejection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

/**
 * The processor under seeded schedules of faults must publish what it does when undisturbed. Run
 * one schedule with {@code -Dpobga.seed=N}.
 *
 * <p>The clock stands still while a morning's records are handled, as a spec or an outlook that
 * takes effect later rightly gives other plans. An evening's events may be left until their day is
 * over.
 */
class SimulationTest {
  private static final int SCHEDULES = 1000;
  private static final int SCHEDULES_A_SCRIPT = 10;
  private static final long HOUR_MS = Duration.ofHours(1).toMillis();

  /** Most decisions have the same bytes in many runs, and are read once. */
  private final Map<Bytes, Map<String, Object>> decoded = new HashMap<>();

  @Test
  void everyScheduleOfFaultsGivesTheUndisturbedDecisions() {
    Integer only = Integer.getInteger("pobga.seed");

    SimulatedScript script = null;
    Map<String, List<Object>> undisturbed = Map.of();
    for (int seed = only == null ? 0 : only; seed < (only == null ? SCHEDULES : only + 1); seed++) {
      try {
        if (script == null || seed % SCHEDULES_A_SCRIPT == 0) {
          script = new SimulatedScript(seed / SCHEDULES_A_SCRIPT);
          Run run = new Run(script, seed, false);
          undisturbed = run.published();
          assertThat(run.kafka.output(TOPICS.decisions())).hasSizeGreaterThan(2);
        }
        Run run = new Run(script, seed, true);
        assertSame(run.published(), undisturbed);
        assertThat(run.kafka.counts.lost().sum()).as("records reported lost").isZero();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "The schedule of -Dpobga.seed=%d failed: %s".formatted(seed, e), e);
      }
    }
    if (only == null) {
      assertThat(decoded.values().stream().map(fields -> fields.get("reason")).distinct().toList())
          .contains(
              "start",
              "block",
              "period",
              "revision",
              "outlook",
              "report",
              "pause",
              "resume",
              "rollback");
    }
  }

  /** Shows only the first record that differs. */
  private static void assertSame(
      Map<String, List<Object>> actual, Map<String, List<Object>> wanted) {
    assertThat(actual.keySet()).isEqualTo(wanted.keySet());
    wanted.forEach(
        (place, records) -> {
          List<Object> found = actual.get(place);
          for (int n = 0; n < Math.min(records.size(), found.size()); n++) {
            assertThat(found.get(n)).as("record %d of %s", n, place).isEqualTo(records.get(n));
          }
          assertThat(found.size()).as("records of %s", place).isEqualTo(records.size());
        });
  }

  /** A script played to two tasks. */
  private final class Run {
    final SimulatedKafka kafka = new SimulatedKafka();

    private final List<SimulatedTask> tasks = new ArrayList<>();
    private final SplittableRandom random;
    private final boolean isDisturbed;

    Run(SimulatedScript script, int seed, boolean isDisturbed) {
      random = new SplittableRandom(seed);
      this.isDisturbed = isDisturbed;
      for (int number = 0; number < SimulatedKafka.PARTITIONS; number++) {
        tasks.add(new SimulatedTask(kafka, number, StreamsConfig.EXACTLY_ONCE_V2));
      }
      for (SimulatedScript.Day day : script.days) {
        kafka.now = day.start() + 9 * HOUR_MS;
        send(day.morning());
        work();
        kafka.now = day.start() + 20 * HOUR_MS;
        send(day.evening());
        if (!happens(3)) {
          work();
        }
        // By then the day and its grace are over.
        kafka.now = day.start() + 32 * HOUR_MS;
        letTimePass();
        if (happens(3)) {
          changeTopics();
        }
      }
    }

    private boolean happens(int oneIn) {
      return isDisturbed && random.nextInt(oneIn) == 0;
    }

    private void send(List<SimulatedScript.Sent> records) {
      List<SimulatedScript.Sent> retried = new ArrayList<>();
      for (SimulatedScript.Sent sent : records) {
        // Retiring and rolling back forget ids, so a sender's retry does not come after those.
        if (sent.topic().equals(TOPICS.specs()) || sent.topic().equals(TOPICS.controls())) {
          retried.forEach(this::send);
          retried.clear();
        }
        send(sent);
        if (sent.hasId() && happens(3)) {
          retried.add(sent);
        }
      }
      retried.forEach(this::send);
    }

    private void send(SimulatedScript.Sent sent) {
      kafka.send(sent.topic(), sent.partition(), sent.key(), sent.value());
      if (happens(5)) {
        // The sender uses transactions, and may abort one.
        kafka.partition(sent.topic(), sent.partition()).end += 1 + random.nextInt(3);
      }
    }

    /** Runs the tasks among faults, and then without, until all is handled and committed. */
    private void work() {
      for (int steps = isDisturbed ? random.nextInt(24) : 0; steps > 0; steps--) {
        int number = random.nextInt(tasks.size());
        SimulatedTask task = tasks.get(number);
        switch (random.nextInt(24)) {
          case 0 -> task.restart();
          case 1 -> {
            // A rebalance commits before it moves the task.
            task.commit();
            task.restart();
          }
          case 2 -> {
            loseOffsets(number);
            task.restart();
          }
          case 3, 4, 5 -> task.commit();
          case 6, 7, 8 -> task.tick();
          default -> task.step(happens(2));
        }
      }
      drain();
    }

    private void drain() {
      for (boolean worked = true; worked; ) {
        worked = false;
        for (SimulatedTask task : tasks) {
          worked |= task.hasUncommittedOutput();
          task.tick();
          while (task.step(happens(2))) {
            worked = true;
          }
          task.tick();
          task.commit();
        }
      }
    }

    /** A task that has just started waits 1.5 s before it closes a period or stops waiting. */
    private void letTimePass() {
      for (int second = 0; second < 5; second++) {
        if (second < 2 && happens(3)) {
          work();
        } else {
          drain();
        }
        kafka.now += 1000;
      }
    }

    /** The group's offsets expire, or an operator sets them back. */
    private void loseOffsets(int number) {
      boolean expire = random.nextBoolean();
      for (String topic : TOPICS.inputs()) {
        SimulatedKafka.Partition partition = kafka.partition(topic, number);
        partition.committed = expire ? -1 : random.nextLong(-1, partition.committed + 1);
      }
    }

    /** A topic that has been read to its end is compacted, cut by retention, or made again. */
    private void changeTopics() {
      String topic = TOPICS.inputs().get(random.nextInt(TOPICS.inputs().size()));
      int change = random.nextInt(3);
      if (change == 0) {
        kafka.remake(topic);
        tasks.forEach(SimulatedTask::restart);
        return;
      }
      for (int number = 0; number < tasks.size(); number++) {
        SimulatedKafka.Partition partition = kafka.partition(topic, number);
        if (change == 1) {
          partition.deleteBefore(partition.end);
        } else {
          partition.entries.keySet().removeIf(offset -> random.nextBoolean());
        }
      }
    }

    /**
     * Each key's decisions without their times, its rejections' reasons, and a mark for each
     * answer.
     */
    Map<String, List<Object>> published() {
      Map<String, List<Object>> published = new TreeMap<>();
      Set<String> rejected = new HashSet<>();
      for (String topic : List.of(TOPICS.decisions(), TOPICS.rejected(), TOPICS.answers())) {
        for (Record<byte[], byte[]> record : kafka.output(topic)) {
          // An event that is rejected is not remembered, so its retry is rejected too.
          String event =
              topic.equals(TOPICS.rejected())
                  ? new String(Rejection.decode(record.value()).bytes(), UTF_8)
                  : "";
          if (event.contains("\"id\"") && !rejected.add(event)) {
            continue;
          }
          published
              .computeIfAbsent(
                  topic + " " + new String(record.key(), UTF_8), none -> new ArrayList<>())
              .add(describe(topic, record.value()));
        }
      }
      return published;
    }

    private Object describe(String topic, byte[] value) {
      if (topic.equals(TOPICS.rejected())) {
        return Rejection.decode(value).reason();
      }
      if (topic.equals(TOPICS.answers()) || value == null) {
        return "";
      }
      return decoded.computeIfAbsent(
          Bytes.wrap(value),
          bytes -> {
            Map<String, Object> fields =
                new TreeMap<>(Records.fields(PublishedDecision.decode(value)));
            fields.remove("time");
            return fields;
          });
    }
  }
}

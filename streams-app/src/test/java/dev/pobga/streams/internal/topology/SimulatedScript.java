package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.SimulatedKafka.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What users send to one learner over a few days, drawn from a seed. */
final class SimulatedScript {
  static final long DAY_MS = Duration.ofDays(1).toMillis();
  private static final int DAYS = 3;

  /** The kinds of learner. */
  enum Kind {
    COUNTED(FeedbackKind.GRADIENTS, "algorithm: {block: 2}, journal: true"),
    /** All of its records come to the partition that does not own it. */
    REROUTED(FeedbackKind.OBSERVATIONS, "reward: {model: demand}, algorithm: {block: 2}"),
    NETWORK(FeedbackKind.GRADIENTS, "network: {agents: 2, mode: sync}, algorithm: {block: 2}"),
    DAILY(FeedbackKind.REWARDS, "feedback: rewards, algorithm: {every: day}, journal: true"),
    FORECAST(
        FeedbackKind.OBSERVATIONS,
        "reward: {model: demand}, algorithm: {every: day}, forecast: {lead: 1}"),
    RESTATED(
        FeedbackKind.REWARDS,
        "feedback: rewards, algorithm: {every: day}, reports: {mode: replace}"),
    CURVES(
        FeedbackKind.REWARDS,
        "feedback: rewards, algorithm: {every: day}, reports: {mode: replace, matures: 2d}");

    final FeedbackKind feedback;
    final String spec;

    Kind(FeedbackKind feedback, String spec) {
      this.feedback = feedback;
      this.spec = spec;
    }
  }

  /** A record. One that has an id may be sent twice. */
  record Sent(String topic, int partition, String key, byte[] value, boolean hasId) {}

  /** The morning's records are of every kind, and the evening's are that day's events. */
  record Day(long start, List<Sent> morning, List<Sent> evening) {}

  final Kind kind;
  final List<Day> days = new ArrayList<>();
  private final Random random;
  private final String key;
  private int ids;

  SimulatedScript(int seed) {
    random = new Random(seed);
    kind = Kind.values()[seed % Kind.values().length];
    key = "k" + seed;
    long first = TestTopology.START.toEpochMilli() / DAY_MS * DAY_MS;
    for (int day = 0; day < DAYS; day++) {
      long start = first + day * DAY_MS;
      List<Sent> morning = new ArrayList<>();
      if (day == 0) {
        // This one waits for its spec.
        morning.addAll(events(""));
        morning.add(spec());
      }
      for (int n = 0; n < 4; n++) {
        morning.addAll(anything(day, start));
      }
      days.add(new Day(start, morning, events("")));
    }
  }

  private List<Sent> anything(int day, long start) {
    int draw = random.nextInt(20);
    boolean hasCalendar = kind.spec.contains("every");
    if (draw < 2) {
      byte[] question =
          new Question(Question.Subject.SPEC, History.Span.last(1), Long.MAX_VALUE).toBytes();
      return List.of(
          new Sent(TOPICS.questions(), SimulatedKafka.ownerOf(key), key, question, false));
    } else if (draw < 3) {
      return List.of(sent(TOPICS.feedback(kind.feedback), key, "nonsense"));
    } else if (kind == Kind.NETWORK) {
      // Agents take a changed spec each in its own time, so no one result would be right.
      return events("");
    } else if (draw < 6) {
      return List.of(spec());
    } else if (draw < 7 && random.nextBoolean()) {
      return List.of(sent(TOPICS.specs(), key, null), spec());
    } else if (draw < 11) {
      String round =
          hasCalendar ? "'time': %d, ".formatted(start + random.nextInt(3) * DAY_MS) : "";
      return List.of(
          sent(TOPICS.outlooks(), key, "{%s'total': %d}".formatted(round, 5 + random.nextInt(10))));
    } else if (draw < 14) {
      Control control =
          switch (random.nextInt(3)) {
            case 0 -> Control.pause(null);
            case 1 -> Control.of(Control.RESUME);
            // This undoes the morning. Last evening's events may or may not have been read
            // yesterday.
            default -> Control.rollback(Long.toString(start + Duration.ofMinutes(510).toMillis()));
          };
      return List.of(sent(TOPICS.controls(), key, Records.json(control)));
    }
    // A report of an earlier day is late, or restates that day.
    return events(
        hasCalendar && day > 0
            ? "'time': %d, "
                .formatted(start - (1 + random.nextInt(Math.min(day, 2))) * DAY_MS + DAY_MS / 2)
            : "");
  }

  private Sent spec() {
    String items = random.nextInt(4) == 0 ? "[b, a, c]" : "[a, b]";
    return sent(
        TOPICS.specs(),
        key,
        "{learner: %s, items: %s, set: {total: %d}, %s}"
            .formatted(key, items, 8 + random.nextInt(4), kind.spec));
  }

  /** One event for the learner, or for each of its agents. Half have no id to catch a repeat by. */
  private List<Sent> events(String time) {
    List<Sent> events = new ArrayList<>();
    for (String to : kind == Kind.NETWORK ? List.of(key + "@1", key + "@2") : List.of(key)) {
      String id = random.nextBoolean() ? "'id': 'e%d', ".formatted(ids++) : "";
      events.add(
          sent(
              TOPICS.feedback(kind.feedback),
              to,
              "{%s%s'values': {'a': %d, 'b': %d}}"
                  .formatted(id, time, 1 + random.nextInt(9), 1 + random.nextInt(5))));
    }
    return events;
  }

  private Sent sent(String topic, String to, String text) {
    int owner = SimulatedKafka.ownerOf(to);
    return new Sent(
        topic,
        kind == Kind.REROUTED ? 1 - owner : owner,
        to,
        text == null ? null : text.replace('\'', '"').getBytes(UTF_8),
        text != null && text.contains("'id'"));
  }
}

package dev.pobga.logs.internal.topic;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.events.EventSource;
import dev.pobga.logs.internal.events.LoggedEvent;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One learner's events on a topic or in its journal. Reading joins no group and writes nothing. */
public final class TopicEvents implements EventSource {
  public static final String TOPIC = "topic:";
  public static final String JOURNAL = "journal:";

  private final Cluster cluster;
  private final RecordSerdes serdes;
  private final String topic;
  private final String learner;
  private final TopicRange range;
  private final @Nullable Spec live;
  private final boolean pairs;
  private final LivePlans plans;
  private long skipped;
  private String firstSkipped = "";

  private TopicEvents(
      Cluster cluster,
      String topic,
      String learner,
      TopicRange range,
      @Nullable Spec live,
      boolean outcomes) {
    this.cluster = cluster;
    this.topic = topic;
    this.learner = learner;
    this.range = range;
    this.live = live;
    serdes = cluster.serdes(Format.AVRO);
    pairs = outcomes || isCensored();
    plans = new LivePlans(cluster, learner, pairs);
  }

  /** Whether a log's name is that of a topic or journal rather than a file. */
  public static boolean isNamedBy(String log) {
    return log.startsWith(TOPIC) || log.startsWith(JOURNAL);
  }

  /**
   * Finds what a log's name stands for.
   *
   * @param log {@code topic:} with a topic or a learner, or {@code journal:} with a learner or
   *     nothing
   * @param key the learner whose events are wanted, unless the log names one
   */
  public static TopicEvents of(
      Cluster cluster, SpecFile spec, String log, String key, TopicRange range) {
    Topics topics = cluster.topics();
    Set<String> existing = cluster.topicNames();
    String name = log.substring(log.indexOf(':') + 1);
    String topic =
        log.startsWith(JOURNAL)
            ? topics.journal()
            : Stream.of(name, topics.prefix() + "." + name)
                .filter(existing::contains)
                .findFirst()
                .orElse(null);
    String learner = name.isEmpty() || (topic != null && log.startsWith(TOPIC)) ? key : name;
    SpecFile running = new Deployment(cluster).specs().get(learner);
    Spec live = running == null ? null : running.resolve();
    FeedbackKind given = FeedbackKind.named(spec.text("feedback"));
    String wanted =
        (spec.has("reward")
                ? FeedbackKind.OBSERVATIONS
                : given == null ? FeedbackKind.GRADIENTS : given)
            .topic();
    String liveKind = live == null ? wanted : live.feedback().topic();
    if (topic == null) {
      if (live == null && !name.isEmpty() && !name.equals(key)) {
        throw new InvalidInputException(
            "%s has no topic or learner %s. %s"
                .formatted(
                    cluster.servers(),
                    Text.quote(name),
                    Text.suggest(name, new TreeSet<>(existing))));
      }
      topic = topics.prefix() + "." + liveKind;
    }
    String held =
        topics.feedback().contains(topic)
            ? topic.substring(topics.prefix().length() + 1)
            : topic.equals(topics.journal()) ? liveKind : wanted;
    if (!held.equals(wanted)) {
      throw new InvalidInputException(
          "%s holds %s, and this spec reads its log as %s. %s"
              .formatted(
                  topic,
                  held,
                  wanted,
                  held.equals("observations")
                      ? "Add the 'reward' that gives them meaning."
                      : "They cannot show what else would have happened: remove 'reward', and set"
                          + " 'feedback' as the learner has it."));
    }
    return new TopicEvents(cluster, topic, learner, range, live, held.equals("rewards"));
  }

  @Override
  public String name() {
    return topic + " (" + Text.printable(learner) + ")";
  }

  @Override
  public @Nullable List<String> items() {
    return plans.items();
  }

  @Override
  public boolean isCensored() {
    return live != null && live.censored();
  }

  @Override
  public void forEach(Consumer<LoggedEvent> action) {
    skipped = 0;
    // A partition's order stands. Between partitions, which has no order, times decide.
    Map<Integer, Long> clocks = new HashMap<>();
    range.scan(
        cluster,
        topic,
        (key, record) -> {
          if (!Network.learnerOf(key).equals(learner)) {
            return;
          }
          long order = clocks.merge(record.partition(), record.timestamp(), Math::max);
          try {
            Header id = record.headers().lastHeader(SchemaId.HEADER);
            Event event = eventOf(record.value(), id == null ? null : id.value());
            if (event != null && !event.isClock()) {
              event = plans.named(key, event, record.timestamp());
              event = pairs ? plans.paired(key, event, record.timestamp()) : event;
              action.accept(
                  new LoggedEvent(
                      event,
                      record.offset(),
                      order,
                      null,
                      key.equals(learner) ? null : Network.agentOf(key)));
            }
          } catch (InvalidInputException e) {
            if (skipped++ == 0) {
              firstSkipped =
                  "partition %d, offset %d: %s"
                      .formatted(record.partition(), record.offset(), e.getMessage());
            }
          }
        });
  }

  private @Nullable Event eventOf(byte @Nullable [] value, byte @Nullable [] header) {
    if (!topic.equals(cluster.topics().journal())) {
      return serdes.readWithRetries(topic, value, header);
    }
    JournalEntry entry = JournalEntry.decode(value);
    return entry.kind() == JournalEntry.Kind.EVENT ? Events.decode(entry.bytes()) : null;
  }

  @Override
  public long skipped() {
    return skipped;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (skipped > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%,d events cannot be used, and are skipped. The first, at %s",
              skipped,
              firstSkipped));
    }
    if (live != null && live.forecast() != null) {
      warnings.add("the live learner's outlooks are not replayed. Give them with --outlook.");
    }
    return warnings;
  }
}

package dev.pobga.logs.internal.topic;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.records.NestedLog;
import dev.pobga.logs.internal.records.RecordTables;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A topic in the user's own schema. Reading joins no group and writes nothing. */
public final class RecordTopic extends NestedLog {
  /** The path that names a record's own timestamp, where a spec names a field. */
  public static final String TIMESTAMP = "$timestamp";

  private final Cluster cluster;
  private final String topic;
  private final TopicRange range;

  /** Finds the topic, and refuses a name that the cluster lacks. */
  public RecordTopic(Cluster cluster, String topic, TopicRange range) {
    Set<String> existing = cluster.topicNames();
    if (!existing.contains(topic)) {
      throw new InvalidInputException(
          "%s has no topic %s. %s"
              .formatted(
                  cluster.servers(),
                  Text.quote(topic),
                  Text.suggest(topic, new TreeSet<>(existing))));
    }
    this.cluster = cluster;
    this.topic = topic;
    this.range = range;
  }

  /** The topic that a log's name stands for, or null if it is for {@link TopicEvents} to read. */
  public static @Nullable RecordTopic foreign(
      Cluster cluster, SpecFile spec, String log, TopicRange range) {
    if (!log.startsWith(TopicEvents.TOPIC)) {
      return null;
    }
    String name = log.substring(TopicEvents.TOPIC.length());
    boolean isSource = spec.sources().stream().anyMatch(each -> each.topic().equals(name));
    if (cluster.topics().feedback().contains(name)
        || cluster.topics().journal().equals(name)
        || !(isSource || cluster.topicNames().contains(name))) {
      return null;
    }
    RecordTopic topic = new RecordTopic(cluster, name, range);
    return RecordTables.isForeign(topic, spec) ? topic : null;
  }

  @Override
  public String name() {
    return TopicEvents.TOPIC + topic;
  }

  @Override
  public String topic() {
    return topic;
  }

  @Override
  protected @Nullable Registry registry() {
    return Registry.of(cluster.settings());
  }

  @Override
  protected void scan(Predicate<Unread> action) {
    long[] number = {0};
    records(record -> action.test(new Fetched(++number[0], record)));
  }

  /** Hands over each record, until the action returns false. */
  public void records(Predicate<ConsumerRecord<byte[], byte[]>> action) {
    range.scanMerged(cluster, topic, action);
  }

  private record Fetched(long line, ConsumerRecord<byte[], byte[]> record) implements Unread {
    @Override
    public String place() {
      return "partition " + record.partition() + ", offset " + record.offset();
    }

    @Override
    public List<String> paths(RecordFields fields) {
      return RecordSerdes.withRetries(() -> fields.pathsOf(record.value(), record.headers()));
    }

    @Override
    public RecordFields.Change change(RecordFields fields, boolean summed) {
      return RecordSerdes.withRetries(
          () ->
              summed
                  ? fields.change(
                      record.key(), record.value(), record.headers(), record.timestamp())
                  : new RecordFields.Change(
                      fields.read(
                          record.key(), record.value(), record.headers(), record.timestamp()),
                      null));
    }
  }
}

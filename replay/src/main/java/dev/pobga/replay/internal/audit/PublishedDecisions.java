package dev.pobga.replay.internal.audit;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.network.Network;
import dev.pobga.producers.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Decisions;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A learner's decisions as its topic holds them. Only their digests stay in memory. */
final class PublishedDecisions {
  /** A retired learner's successor counts its blocks afresh, so the time is part of the name. */
  record Name(String key, long block, long time) {}

  private record Place(long digest, int partition, long offset) {}

  private final Cluster cluster;
  private final Map<Name, Place> unmatched = new LinkedHashMap<>();

  PublishedDecisions(Cluster cluster, String learner) {
    this.cluster = cluster;
    TopicScan.all(
        cluster,
        cluster.topics().decisions(),
        (key, record) -> {
          if (record.value() != null && Network.learnerOf(key).equals(learner)) {
            Fields decision = read(record);
            unmatched.put(
                new Name(key, decision.whole("block"), decision.whole("time")),
                new Place(Decisions.digest(decision.map()), record.partition(), record.offset()));
          }
        });
  }

  private static Fields read(ConsumerRecord<byte[], byte[]> record) {
    return Format.read(AvroSchema.DECISION, record.value());
  }

  boolean has(Name name) {
    return unmatched.containsKey(name);
  }

  /** Crosses off a decision that {@link #has} found, and says how it differs, if it does. */
  @Nullable String match(Name name, Map<String, @Nullable Object> replayed) {
    Place place = requireNonNull(unmatched.remove(name));
    if (place.digest() == Decisions.digest(replayed)) {
      return null;
    }
    return Decisions.difference(
        read(TopicScan.one(
                cluster, cluster.topics().decisions(), place.partition(), place.offset()))
            .map(),
        replayed);
  }

  /** The first of a key's decisions between two times that has not been crossed off. */
  @Nullable Name firstLeft(String key, long after, long before) {
    return unmatched.keySet().stream()
        .filter(name -> name.key().equals(key) && name.time() > after && name.time() < before)
        .findFirst()
        .orElse(null);
  }
}

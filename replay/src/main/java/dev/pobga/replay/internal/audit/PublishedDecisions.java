package dev.pobga.replay.internal.audit;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.LinkedHashMap;
import java.util.Map;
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
            PublishedDecision decision = PublishedDecision.decode(record.value());
            unmatched.put(
                new Name(key, decision.block(), decision.time()),
                new Place(decision.digest(), record.partition(), record.offset()));
          }
        });
  }

  boolean has(Name name) {
    return unmatched.containsKey(name);
  }

  /** The digest of a decision that {@link #has} found. */
  long digestOf(Name name) {
    return requireNonNull(unmatched.get(name)).digest();
  }

  /** Marks a decision that {@link #has} found as matched, and says how it differs, if it does. */
  @Nullable String match(Name name, PublishedDecision replayed) {
    Place place = requireNonNull(unmatched.remove(name));
    if (place.digest() == replayed.digest()) {
      return null;
    }
    byte[] value =
        TopicScan.one(cluster, cluster.topics().decisions(), place.partition(), place.offset())
            .value();
    return PublishedDecision.decode(value).difference(replayed);
  }

  /** The first of a key's decisions between two times that has not been matched. */
  @Nullable Name firstLeft(String key, long after, long before) {
    return unmatched.keySet().stream()
        .filter(name -> name.key().equals(key) && name.time() > after && name.time() < before)
        .findFirst()
        .orElse(null);
  }
}

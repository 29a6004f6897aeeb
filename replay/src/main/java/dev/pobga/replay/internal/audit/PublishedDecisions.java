package dev.pobga.replay.internal.audit;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A learner's decisions as its topic holds them. Only their digests stay in memory. */
final class PublishedDecisions {
  /** A retired learner's successor counts its blocks afresh, so the time is part of the name. */
  record Name(String key, long block, long time) {}

  private record Place(long digest, int partition, long offset, long written) {}

  private final Cluster cluster;

  /** An import publishes a decision again, so a name may have several. */
  private final Map<Name, List<Place>> unmatched = new LinkedHashMap<>();

  PublishedDecisions(Cluster cluster, String learner) {
    this.cluster = cluster;
    TopicScan.all(
        cluster,
        cluster.topics().decisions(),
        (key, record) -> {
          if (record.value() != null && Network.learnerOf(key).equals(learner)) {
            PublishedDecision decision = PublishedDecision.decode(record.value());
            unmatched
                .computeIfAbsent(
                    new Name(key, decision.block(), decision.time()), first -> new ArrayList<>(1))
                .add(
                    new Place(
                        decision.digest(),
                        record.partition(),
                        record.offset(),
                        record.timestamp()));
          }
        });
  }

  boolean has(Name name) {
    return unmatched.containsKey(name);
  }

  /** The digest of a decision that {@link #has} found. */
  long digestOf(Name name, PublishedDecision replayed) {
    return placeOf(name, replayed).digest();
  }

  private Place placeOf(Name name, PublishedDecision replayed) {
    List<Place> places = requireNonNull(unmatched.get(name));
    return places.stream()
        .filter(place -> place.digest() == replayed.digest())
        .findFirst()
        .orElse(places.get(0));
  }

  /** Marks a decision that {@link #has} found as matched, and says how it differs, if it does. */
  @Nullable String match(Name name, PublishedDecision replayed) {
    Place place = placeOf(name, replayed);
    List<Place> places = requireNonNull(unmatched.get(name));
    places.remove(place);
    if (places.isEmpty()) {
      unmatched.remove(name);
    }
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
        // An imported decision keeps its time, and belongs to what follows the import.
        .filter(name -> requireNonNull(unmatched.get(name)).get(0).written() < before)
        .findFirst()
        .orElse(null);
  }
}

package dev.pobga.logs.internal.source;

import dev.pobga.schemas.internal.kafka.Cluster;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/**
 * The instances that were given a spec of one name. The group has one partition to hand out, and
 * whoever gets it reads the sources. Each member's client id holds a digest of its file.
 */
final class SourceGroup implements AutoCloseable {
  private static final long COMPARE_EVERY_MS = 3000;

  private final Cluster cluster;
  private final String group;
  private final String clientId;
  private final KafkaConsumer<byte[], byte[]> member;
  private final Admin admin;
  private long comparedAt = Long.MIN_VALUE;
  private @Nullable String differing;

  SourceGroup(SourceSpec spec, Cluster cluster) {
    this.cluster = cluster;
    group = cluster.topics().sourceGroup(spec.name());
    clientId = group + "-" + spec.digest();
    Map<String, String> settings = new HashMap<>(cluster.settings());
    settings.put("client.id", clientId);
    member =
        new Cluster(settings, cluster.topics())
            .withDefault("heartbeat.interval.ms", "1000")
            .consumerIn(group);
    admin = cluster.admin();
    member.subscribe(
        List.of(cluster.topics().sources()),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            member.pause(partitions);
            comparedAt = Long.MIN_VALUE;
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
        });
  }

  /** Keeps this instance in the group, and returns whether it is the one to read. */
  boolean leads(Duration wait, long now) {
    ConsumerRecords<byte[], byte[]> unused = member.poll(wait);
    if (now >= comparedAt + COMPARE_EVERY_MS) {
      comparedAt = now;
      differing = findDiffering();
    }
    return differing == null
        && member.assignment().stream().anyMatch(each -> each.partition() == 0);
  }

  /** Whether this instance has joined the group, and another reads. */
  boolean standsBy() {
    return member.groupMetadata().generationId() > 0 && member.assignment().isEmpty();
  }

  /** The host of an instance whose file differs from this one's, if there is one. */
  @Nullable String differing() {
    return differing;
  }

  private @Nullable String findDiffering() {
    try {
      return cluster.await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
          .flatMap(each -> each.members().stream())
          .filter(each -> !each.clientId().equals(clientId))
          .map(MemberDescription::host)
          .findFirst()
          .orElse(null);
    } catch (GroupIdNotFoundException notJoinedYet) {
      return null;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    member.close(
        CloseOptions.timeout(Duration.ofSeconds(2))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}

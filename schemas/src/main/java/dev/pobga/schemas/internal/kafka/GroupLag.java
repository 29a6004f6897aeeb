package dev.pobga.schemas.internal.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * How far the service's consumer group is behind on its inputs.
 *
 * @param group the group's id
 * @param waiter waits for each answer, as long as the caller may
 */
public record GroupLag(Admin admin, String group, Waiter waiter) {
  /** Gives a call's result, or throws. */
  public interface Waiter {
    <T> T await(Future<T> call);
  }

  /** Where each partition of these topics now ends. */
  public Map<TopicPartition, Long> ends(List<String> topics, IsolationLevel isolation) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (TopicDescription topic :
        waiter.await(admin.describeTopics(topics).allTopicNames()).values()) {
      topic
          .partitions()
          .forEach(each -> partitions.add(new TopicPartition(topic.name(), each.partition())));
    }
    return offsets(partitions, OffsetSpec.latest(), isolation);
  }

  /** For each partition number, how many offsets before these ends have yet to be handled. */
  public Map<Integer, Long> byPartition(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> starts =
        offsets(ends.keySet(), OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, OffsetAndMetadata> done =
        waiter.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    Map<Integer, Long> lags = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          OffsetAndMetadata committed = done.get(partition);
          long reached =
              Math.max(
                  starts.getOrDefault(partition, 0L), committed == null ? 0 : committed.offset());
          lags.merge(partition.partition(), Math.max(0, end - reached), Long::sum);
        });
    return lags;
  }

  public long total(Map<TopicPartition, Long> ends) {
    return byPartition(ends).values().stream().mapToLong(Long::longValue).sum();
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    partitions.forEach(partition -> asked.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    waiter
        .await(admin.listOffsets(asked, new ListOffsetsOptions(isolation)).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }
}

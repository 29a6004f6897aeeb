package dev.pobga.streams.internal.service;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.streams.internal.topology.InputLogs;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;

/** Asks the brokers about a task's inputs, on the task's own thread. */
record BrokerLogs(Admin admin, Topics topics) implements InputLogs {
  /** Within a transaction's timeout, as one may be open. */
  private static final long ASK_WITHIN_NANOS = Duration.ofSeconds(5).toNanos();

  @Override
  public Map<String, Log> of(int partition) {
    long deadline = System.nanoTime() + ASK_WITHIN_NANOS;
    var described = admin.describeTopics(topics.inputs()).allTopicNames();
    var starts = offsets(partition, OffsetSpec.earliest());
    var ends = offsets(partition, OffsetSpec.latest());
    var group = admin.listConsumerGroupOffsets(topics.prefix()).partitionsToOffsetAndMetadata();
    Map<String, Log> logs = new HashMap<>();
    await(described, deadline)
        .forEach(
            (topic, description) -> {
              TopicPartition input = new TopicPartition(topic, partition);
              OffsetAndMetadata committed = await(group, deadline).get(input);
              logs.put(
                  topic,
                  new Log(
                      description.topicId().toString(),
                      await(starts.partitionResult(input), deadline).offset(),
                      await(ends.partitionResult(input), deadline).offset(),
                      committed == null ? -1 : committed.offset()));
            });
    return logs;
  }

  private ListOffsetsResult offsets(int partition, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    topics.inputs().forEach(topic -> asked.put(new TopicPartition(topic, partition), which));
    return admin.listOffsets(asked);
  }

  private static <T> T await(Future<T> call, long deadline) {
    try {
      return call.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      if (e instanceof ExecutionException && !(e.getCause() instanceof RetriableException)) {
        throw new KafkaException("the input topics could not be described", e.getCause());
      }
      throw new org.apache.kafka.common.errors.TimeoutException(
          "the brokers did not describe the input topics", e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}

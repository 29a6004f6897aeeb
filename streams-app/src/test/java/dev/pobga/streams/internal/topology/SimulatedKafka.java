package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.streams.internal.InstanceCounts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.Record;

/** Two partitions of each input, the group's offsets, and the outputs that have been committed. */
final class SimulatedKafka implements InputLogs {
  static final Topics TOPICS = new Topics("pobga");
  static final int PARTITIONS = 2;

  /** A record, with its place among those of all topics, by which a task merges its inputs. */
  record Entry(long order, Record<byte[], byte[]> record) {}

  /** One partition of an input. Offsets that have no entry are markers, aborted or compacted. */
  static final class Partition {
    final NavigableMap<Long, Entry> entries = new TreeMap<>();
    String topicId = "first";
    long start;
    long end;
    long committed = -1;

    void deleteBefore(long offset) {
      start = Math.max(start, offset);
      entries.headMap(start).clear();
    }
  }

  final InstanceCounts counts = new InstanceCounts();
  long now = TestTopology.START.toEpochMilli();
  private final Map<TopicPartition, Partition> inputs = new HashMap<>();
  private final Map<String, List<Record<byte[], byte[]>>> outputs = new HashMap<>();
  private long order;

  Partition partition(String topic, int number) {
    return inputs.computeIfAbsent(new TopicPartition(topic, number), none -> new Partition());
  }

  static int ownerOf(String key) {
    return Topics.partitionOf(key.getBytes(UTF_8), PARTITIONS);
  }

  void send(String topic, int number, String key, byte[] value) {
    append(partition(topic, number), new Record<>(key.getBytes(UTF_8), value, now));
  }

  private void append(Partition partition, Record<byte[], byte[]> record) {
    partition.entries.put(partition.end++, new Entry(order++, record));
  }

  /** Ends a task's transaction, which leaves a marker in each input that it wrote to. */
  void end(List<Map.Entry<String, Record<byte[], byte[]>>> written, boolean commits) {
    Set<Partition> marked = new HashSet<>();
    for (Map.Entry<String, Record<byte[], byte[]>> each : written) {
      if (each.getKey().equals(TOPICS.rerouted()) || each.getKey().equals(TOPICS.consensus())) {
        Partition partition =
            partition(each.getKey(), Topics.partitionOf(each.getValue().key(), PARTITIONS));
        marked.add(partition);
        if (commits) {
          append(partition, each.getValue());
        } else {
          partition.end++;
        }
      } else if (commits) {
        output(each.getKey()).add(each.getValue());
      }
    }
    marked.forEach(partition -> partition.end++);
  }

  List<Record<byte[], byte[]>> output(String topic) {
    return outputs.computeIfAbsent(topic, none -> new ArrayList<>());
  }

  /** Deletes a topic, and the group's offsets with it, and makes it again. */
  void remake(String topic) {
    String id = UUID.randomUUID().toString();
    for (int number = 0; number < PARTITIONS; number++) {
      inputs.remove(new TopicPartition(topic, number));
      partition(topic, number).topicId = id;
    }
  }

  @Override
  public Map<String, Log> of(int number) {
    Map<String, Log> logs = new HashMap<>();
    for (String topic : TOPICS.inputs()) {
      Partition partition = partition(topic, number);
      logs.put(
          topic, new Log(partition.topicId, partition.start, partition.end, partition.committed));
    }
    return logs;
  }
}

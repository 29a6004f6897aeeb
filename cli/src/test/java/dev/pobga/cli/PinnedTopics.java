package dev.pobga.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Reads a service's topics as any program could, with Kafka's consumer and a release's Avro
 * schemas. The recording of a release runs this class too.
 */
final class PinnedTopics {
  /** For each Avro type, a topic that carries it. */
  static final Map<String, String> TOPICS =
      Map.of(
          "AgentState", "pobga.consensus",
          "Decision", "pobga.decisions",
          "Feedback", "pobga.observations",
          "JournalEntry", "pobga.journal",
          "Rejected", "pobga.rejected");

  /** The fields that depend on the clock or on the timing of a run, and messages in prose. */
  private static final Map<String, List<String>> NOT_COMPARED =
      Map.of(
          "AgentState", List.of("busy"),
          "Decision", List.of("time"),
          "Feedback", List.of(),
          "JournalEntry", List.of("time", "sequence", "decisions", "previous", "digest"),
          "Rejected", List.of("time", "reason"));

  private static final ObjectMapper JSON =
      new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

  private PinnedTopics() {}

  /** A consumer of committed records, at the start of a topic. */
  static KafkaConsumer<String, byte[]> consumer(String broker, String topic) {
    return consumer(broker, topic, "read_committed");
  }

  private static KafkaConsumer<String, byte[]> consumer(
      String broker, String topic, String isolation) {
    KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                broker,
                "isolation.level",
                isolation,
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                20),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .toList());
    return consumer;
  }

  /** All the records of an Avro type, once the transactions that are now open have ended. */
  static List<ConsumerRecord<String, byte[]>> records(String broker, String type) {
    String topic = TOPICS.get(type);
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> all = consumer(broker, topic, "read_uncommitted");
        KafkaConsumer<String, byte[]> committed = consumer(broker, topic)) {
      Map<TopicPartition, Long> ends = all.endOffsets(all.assignment());
      Instant deadline = Instant.now().plus(PinnedService.TIMEOUT);
      while (ends.entrySet().stream()
          .anyMatch(e -> committed.position(e.getKey()) < e.getValue())) {
        if (Instant.now().isAfter(deadline)) {
          throw new IllegalStateException(topic + " could not be read to its end.");
        }
        committed.poll(Duration.ofMillis(50)).forEach(records::add);
      }
    }
    // The scripts also send events as JSON.
    records.removeIf(record -> type.equals("Feedback") && record.value()[0] == '{');
    return records;
  }

  /** The schema that the pobga on the class path has for a type. */
  static Schema currentSchema(String type) throws IOException {
    try (InputStream in = PinnedTopics.class.getResourceAsStream("/avro/" + type + ".avsc")) {
      return new Schema.Parser().parse(in);
    }
  }

  static Schema releasedSchema(Path release, String type) throws IOException {
    return new Schema.Parser().parse(release.resolve("avro/" + type + ".avsc").toFile());
  }

  /** What every run of the scripts must write alike, by type and key, as a release reads it. */
  static JsonNode contents(String broker, Path release) throws IOException {
    Map<String, List<Map<?, ?>>> contents = new TreeMap<>();
    for (String type : TOPICS.keySet()) {
      BinaryMessageDecoder<GenericRecord> decoder =
          new BinaryMessageDecoder<>(GenericData.get(), releasedSchema(release, type));
      decoder.addSchema(currentSchema(type));
      for (ConsumerRecord<String, byte[]> record : records(broker, type)) {
        Map<?, ?> fields = JSON.readValue(decoder.decode(record.value()).toString(), Map.class);
        String from = type.equals("AgentState") ? " from " + fields.get("agent") : "";
        if (isRepeatable(type, record.key(), fields)) {
          NOT_COMPARED.get(type).forEach(fields::remove);
          contents
              .computeIfAbsent(type + " of " + record.key() + from, key -> new ArrayList<>())
              .add(fields);
        }
      }
    }
    return JSON.readTree(JSON.writeValueAsString(contents));
  }

  private static boolean isRepeatable(String type, String key, Map<?, ?> fields) {
    return switch (type) {
      // Another week may end while the service runs.
      case "Decision" -> !key.equals("calendar") || (int) fields.get("block") <= 2;
      // Ticks and messages fall between events as timing has it, and stored pages may gain
      // versions.
      case "JournalEntry" -> fields.get("kind").equals("event");
      default -> true;
    };
  }
}

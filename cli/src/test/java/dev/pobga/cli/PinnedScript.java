package dev.pobga.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Plays a script of the pinned inputs to a service. The recording of a release runs this class too,
 * so it uses nothing of pobga but the topics and the public client. A line is one of these:
 *
 * <ul>
 *   <li>{@code send TOPIC KEY VALUE} writes a record.
 *   <li>{@code await KEY JSON} waits until the key's status has these fields.
 *   <li>{@code client ID} sends one event of each form through the Java client.
 * </ul>
 */
final class PinnedScript {
  private static final ObjectMapper JSON = new ObjectMapper();

  private PinnedScript() {}

  static void play(Path script, String broker)
      throws IOException, InterruptedException, ExecutionException {
    Map<String, JsonNode> statuses = new HashMap<>();
    try (KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", broker, "linger.ms", 0),
                new StringSerializer(),
                new StringSerializer());
        KafkaConsumer<String, byte[]> status = PinnedTopics.consumer(broker, "pobga.status")) {
      for (String line : Files.readAllLines(script)) {
        String[] words = line.split(" ", 4);
        switch (words[0]) {
          case "", "#" -> {}
          case "send" ->
              producer.send(new ProducerRecord<>("pobga." + words[1], words[2], words[3])).get();
          case "await" -> await(status, statuses, words[1], JSON.readTree(words[2]));
          case "client" -> sendWithClient(broker, words[1]);
          default -> throw new IllegalArgumentException(script + " has an unknown step: " + line);
        }
      }
    }
  }

  private static void await(
      KafkaConsumer<String, byte[]> topic,
      Map<String, JsonNode> statuses,
      String key,
      JsonNode wanted)
      throws IOException {
    Instant deadline = Instant.now().plus(PinnedService.TIMEOUT);
    while (!statuses.containsKey(key)
        || !wanted.properties().stream()
            .allMatch(field -> field.getValue().equals(statuses.get(key).get(field.getKey())))) {
      if (Instant.now().isAfter(deadline)) {
        throw new IllegalStateException(
            "The status of %s should have %s, but is %s".formatted(key, wanted, statuses.get(key)));
      }
      for (ConsumerRecord<String, byte[]> record : topic.poll(Duration.ofMillis(100))) {
        statuses.put(
            record.key(), record.value() == null ? JSON.nullNode() : JSON.readTree(record.value()));
      }
    }
  }

  private static void sendWithClient(String broker, String id) {
    try (PobgaClient client = PobgaClient.connect(broker)) {
      client.sendObservation(
          "waiting",
          Feedback.of(new TreeMap<>(Map.of("a", 3.5, "c", 2)))
              .withSpent(Map.of("c", 2))
              .withTime(Instant.parse("2025-01-01T12:00:00Z"))
              .answering(client.decision("idle").orElseThrow())
              .withId(id + "-by-name"));
      client.sendObservation("waiting", Feedback.of(4, 0.25, 1).withId(id + "-in-order"));
      client.sendRewards("totals", Feedback.ofTotal(17.5).withId(id));
    }
  }
}

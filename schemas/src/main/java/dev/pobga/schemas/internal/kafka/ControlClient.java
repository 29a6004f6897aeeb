package dev.pobga.schemas.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Sends at most one control to each of any number of learners, and gathers the replies. Not
 * thread-safe.
 */
public final class ControlClient implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  private final Cluster cluster;
  private final String id = UUID.randomUUID().toString();
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final Set<String> awaited = new HashSet<>();
  private final SortedMap<String, ControlReply> replies = new TreeMap<>();

  /** The parts that have come of each export. */
  private final Map<String, ByteArrayOutputStream> parts = new HashMap<>();

  /** The specs of the imports that are awaited. */
  private final Map<String, String> specs = new HashMap<>();

  private int recordBytes;

  public ControlClient(Cluster cluster) {
    this.cluster = cluster;
    consumer = cluster.consumer();
    try {
      if (TopicScan.partitions(consumer, cluster.topics().controls()).isEmpty()) {
        throw new InvalidInputException(
            "there is no topic %s. Start this version's 'pobga serve', which creates it."
                .formatted(cluster.topics().controls()));
      }
      List<TopicPartition> answers = TopicScan.partitions(consumer, cluster.topics().answers());
      consumer.assign(answers);
      consumer.endOffsets(answers).forEach(consumer::seek);
      producer = cluster.producer();
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /**
   * The learners that a name stands for: the one that has it, or else all of the template that has
   * it.
   */
  public static List<String> learnersOf(String name, NavigableSet<String> known) {
    String start = name + ".";
    return known.contains(name)
        ? List.of(name)
        : known.tailSet(start).stream()
            .takeWhile(key -> key.startsWith(start))
            .filter(key -> key.equals(Network.learnerOf(key)))
            .toList();
  }

  public void send(String learner, Control control) {
    awaited.add(learner);
    write(cluster.topics().controls(), learner, control.withId(id).encode());
  }

  public void sendImport(LearnerExport export, boolean replace) {
    if (recordBytes == 0) {
      recordBytes = TopicLimits.of(cluster).specBytes();
    }
    specs.put(export.learner(), export.spec());
    Control.Part.split(export.encode(), recordBytes)
        .forEach(part -> send(export.learner(), Control.importing(part, replace)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  private void write(String topic, String learner, byte[] value, Header... headers) {
    throwFailure();
    producer.send(
        new ProducerRecord<>(topic, null, learner.getBytes(UTF_8), value, List.of(headers)),
        (sent, error) -> failure.compareAndSet(null, error));
  }

  private void flush() {
    producer.flush();
    throwFailure();
  }

  private void throwFailure() {
    Exception error = failure.get();
    if (error != null) {
      throw error instanceof KafkaException kafka ? kafka : new KafkaException(error);
    }
  }

  /**
   * Each learner's reply, in order of name.
   *
   * @param patience how long to wait for the next reply, after which the rest count as accepted
   * @param exports is given each export as it becomes whole
   */
  public SortedMap<String, ControlReply> await(Duration patience, Consumer<byte[]> exports) {
    flush();
    long heard = System.nanoTime();
    while (!awaited.isEmpty() && System.nanoTime() - heard < patience.toNanos()) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        Header header = record.headers().lastHeader(ControlReply.ID_HEADER);
        if (header != null && Arrays.equals(header.value(), id.getBytes(UTF_8))) {
          take(
              new String(record.key(), UTF_8),
              Records.from(Json.read(record.value()), ControlReply.class),
              exports);
          heard = System.nanoTime();
        }
      }
    }
    flush();
    awaited.forEach(
        learner -> replies.put(learner, new ControlReply(ControlReply.ACCEPTED, null, null, null)));
    return replies;
  }

  private void take(String learner, ControlReply reply, Consumer<byte[]> exports) {
    if (!awaited.contains(learner)) {
      return;
    }
    Control.Part part = reply.part();
    if (part != null) {
      // Without exactly-once the service may start again from the first part.
      if (part.number() == 0) {
        parts.remove(learner);
      }
      ByteArrayOutputStream whole =
          parts.computeIfAbsent(learner, first -> new ByteArrayOutputStream());
      whole.writeBytes(part.bytes());
      if (!part.isLast()) {
        return;
      }
      parts.remove(learner);
      exports.accept(whole.toByteArray());
    }
    awaited.remove(learner);
    replies.put(learner, new ControlReply(reply.result(), reply.block(), reply.detail(), null));
    String spec = specs.remove(learner);
    // Commands read a learner's spec from the specs topic. The service has this one, and passes
    // over it.
    if (spec != null && !reply.isRefused()) {
      write(
          cluster.topics().specs(),
          learner,
          spec.getBytes(UTF_8),
          new RecordHeader(Topics.COPY_HEADER, new byte[0]));
    }
  }

  @Override
  public void close() {
    consumer.close();
    producer.close(Duration.ofSeconds(2));
  }
}

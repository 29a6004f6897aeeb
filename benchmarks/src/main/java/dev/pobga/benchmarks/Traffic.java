package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The live benchmarks' learners and events: 32 items, in blocks of 100. */
final class Traffic {
  static final int ITEMS = 32;
  static final int BLOCK = 100;
  static final String DEMAND = "reward: {model: demand}";

  private static final int VARIED = 4099;
  private static final String[] NAMES = names(ITEMS);

  /** How an event is written. */
  enum Form {
    ARRAYS,
    IDS,
    MAPS,
    JSON
  }

  private final Form form;
  private final byte[][] keys;
  private final Event[] events = new Event[VARIED];
  private final byte[][] encoded = new byte[VARIED][];
  private long made;

  Traffic(int learners, Form form) {
    this.form = form;
    keys =
        IntStream.range(0, learners)
            .mapToObj(n -> ("learner-" + n).getBytes(UTF_8))
            .toArray(byte[][]::new);
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < VARIED; k++) {
      double[] values = demand(ITEMS, random);
      events[k] = Event.of(values);
      encoded[k] =
          form == Form.JSON
              ? Json.write(Json.object("values", new Items(List.of(NAMES)).label(values)))
                  .getBytes(UTF_8)
              : Events.encode(form == Form.MAPS ? events[k].named(NAMES) : events[k]);
    }
  }

  static int numberOf(byte[] key) {
    return Integer.parseInt(new String(key, UTF_8).substring("learner-".length()));
  }

  private static String[] names(int items) {
    return IntStream.range(0, items).mapToObj(i -> "item-" + i).toArray(String[]::new);
  }

  /** Unlike items' demand, to two decimal places. */
  static double[] demand(int items, SplittableRandom random) {
    return IntStream.range(0, items)
        .mapToDouble(i -> random.nextInt(500 + 400 * (i % 10)) / 100.0)
        .toArray();
  }

  static SpecFile spec(String learner, int items, int block, String rest) {
    return SpecFile.parse(
        learner,
        "{learner: %s, items: %s, set: {total: %d, spend: exactly}, algorithm: {block: %d}, %s}"
            .formatted(learner, Arrays.toString(names(items)), 10 * items, block, rest));
  }

  /** Creates the learners, and returns once Kafka has their specs. */
  void apply(Cluster cluster, String reward) {
    apply(cluster, spec("any", ITEMS, BLOCK, reward));
  }

  void apply(Cluster cluster, SpecFile first) {
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      for (byte[] key : keys) {
        String json = first.with("learner", new String(key, UTF_8)).toJson();
        Future<?> unused =
            producer.send(
                new ProducerRecord<>(cluster.topics().specs(), key, json.getBytes(UTF_8)));
      }
    }
  }

  /** The next event. Learners take turns, which is the worst order for any cache. */
  ProducerRecord<byte[], byte[]> next(String topic) {
    return next(topic, (int) (made % keys.length));
  }

  ProducerRecord<byte[], byte[]> next(String topic, int learner) {
    int k = (int) (made++ % VARIED);
    return new ProducerRecord<>(
        topic,
        keys[learner],
        form == Form.IDS ? Events.encode(events[k].withId("event-" + made)) : encoded[k]);
  }
}

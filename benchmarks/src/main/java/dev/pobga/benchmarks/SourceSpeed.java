package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.source.SourceReader;
import dev.pobga.logs.internal.source.SourceSpec;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.GroupLag;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Records a second from a source, against the same events sent to pobga's own topic as JSON maps.
 */
final class SourceSpeed {
  private static final int LEARNERS = Throughput.LEARNERS;
  private static final int VARIED = 100_003;

  private final Live live;

  /** One kind of record: the learners' spec, and how many items a record names. */
  private enum Work {
    /** Till lines, which are summed by day. */
    LINES("algorithm: {every: day}", "item: store.id, value: quantity, time: soldAt"),
    /** Records that have every item, and are each an event. */
    WIDE("algorithm: {block: " + Traffic.BLOCK + "}", "items: FIELDS");

    final String algorithm;
    final String log;

    Work(String algorithm, String log) {
      this.algorithm = algorithm;
      this.log = log;
    }
  }

  private SourceSpeed(Live live) {
    this.live = live;
  }

  static void run(Effort effort) {
    Benchmarks.header("Work", "From a source, a second", "As JSON maps", "Ratio");
    for (Work work : Work.values()) {
      try (Live live = new Live()) {
        int records = effort.size(300_000, 600_000) * (work == Work.LINES ? 2 : 1);
        SourceSpeed speed = new SourceSpeed(live);
        List<Spread> rates =
            Spread.inTurns(
                1,
                effort.repeats(),
                List.of(
                    speed.contender(work, true, records), speed.contender(work, false, records)));
        Benchmarks.row(
            work == Work.LINES ? "till lines" : "records of 32 items",
            rates.get(0),
            rates.get(1),
            rates.get(0).over(rates.get(1)));
      }
    }
  }

  private DoubleSupplier contender(Work work, boolean fromSource, int records) {
    ServiceRuntime runtime = live.serve();
    live.beforeClosing(runtime::close);
    Cluster cluster = runtime.cluster();
    List<String> items = IntStream.range(0, Traffic.ITEMS).mapToObj(i -> "item-" + i).toList();
    String spec =
        "learner: l, items: %s, set: {total: 320, spend: exactly}, %s, %s"
            .formatted(items, Traffic.DEMAND, work.algorithm);
    String topic =
        fromSource
            ? "sales-" + cluster.topics().prefix()
            : cluster.topics().feedback(FeedbackKind.OBSERVATIONS);
    Admin admin = cluster.admin();
    live.beforeClosing(admin::close);
    AtomicLong read = null;
    if (fromSource) {
      cluster.await(
          admin
              .createTopics(List.of(new NewTopic(topic, TopicSetup.DEFAULT_PARTITIONS, (short) 1)))
              .all());
      String log =
          work.log.replace(
              "FIELDS", items.stream().map(item -> "sold." + item).toList().toString());
      SpecFile file =
          SpecFile.parse(
              "spec",
              "{%s, log: {learner: product.sku, %s}, source: {topic: %s, start: earliest}}"
                  .formatted(spec, log, topic));
      SourceReader reader =
          new SourceReader(
              new SourceSpec(file, cluster.topics()),
              runtime.sourceSetup(SourceReader.Setup.mostHeld(1)),
              System.err::println);
      live.beforeClosing(reader::close);
      read = requireNonNull(reader.counts().byTopic().get(topic)).read();
    } else {
      new Traffic(LEARNERS, Traffic.Form.JSON)
          .apply(cluster, SpecFile.parse("spec", "{" + spec + "}"));
    }
    List<byte[]> values = values(work, fromSource, items);
    KafkaProducer<byte[], byte[]> producer = cluster.producerAs("speed-" + topic);
    live.beforeClosing(producer::close);
    producer.initTransactions();
    AtomicLong saved = read;
    GroupLag lag = new GroupLag(admin, cluster.topics().prefix(), cluster::await);
    return () -> {
      long before = saved == null ? 0 : saved.get();
      // A transaction hides the records until all are written, so writing them is not timed.
      producer.beginTransaction();
      for (int n = 0; n < records; n++) {
        int k = n % VARIED;
        Future<?> unused =
            producer.send(
                new ProducerRecord<>(
                    topic, ("learner-" + k % LEARNERS).getBytes(UTF_8), values.get(k)));
      }
      producer.flush();
      long started = System.nanoTime();
      producer.commitTransaction();
      Backlog.await(() -> saved == null || saved.get() - before >= records);
      // The time runs until the learners have committed all that came of the records.
      Map<TopicPartition, Long> ends =
          lag.ends(
              List.of(fromSource ? cluster.topics().rerouted() : topic),
              IsolationLevel.READ_UNCOMMITTED);
      Backlog.await(() -> lag.total(ends) == 0);
      return records / ((System.nanoTime() - started) / 1e9);
    };
  }

  private static List<byte[]> values(Work work, boolean fromSource, List<String> items) {
    SplittableRandom random = new SplittableRandom(1);
    Instant now = Instant.now().minusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);
    List<byte[]> values = new ArrayList<>();
    for (int k = 0; k < VARIED; k++) {
      Map<String, Double> all = new Items(items).label(Traffic.demand(Traffic.ITEMS, random));
      String item = items.get(random.nextInt(items.size()));
      Object product = Json.object("sku", "p" + k % LEARNERS);
      Object record;
      if (work == Work.WIDE) {
        record =
            fromSource ? Json.object("product", product, "sold", all) : Json.object("values", all);
      } else if (fromSource) {
        record =
            Json.object(
                "soldAt",
                now.toString(),
                "product",
                product,
                "store",
                Json.object("id", item),
                "quantity",
                all.get(item));
      } else {
        record =
            Json.object("time", now.toEpochMilli(), "values", Json.object(item, all.get(item)));
      }
      values.add(Json.write(record).getBytes(UTF_8));
    }
    return values;
  }
}

package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A company's till lines, deliveries and calendar, up to yesterday, on topics and as files. */
final class StockTopics {
  private static final ZoneId PARIS = ZoneId.of("Europe/Paris");

  final Path spec;
  long lines;
  private final Path directory;
  private final Cluster cluster;
  private final String prefix;
  private final Queue<Exception> failedSends = new ConcurrentLinkedQueue<>();

  /** The day that is open until an hour after midnight. */
  static LocalDate today() {
    return LocalDate.ofInstant(Instant.now().minusSeconds(3600), PARIS);
  }

  StockTopics(Cluster cluster, Path directory, int products, int stores, int days)
      throws IOException {
    this.cluster = cluster;
    this.directory = directory;
    prefix = "shop-" + cluster.topics().prefix();
    spec =
        Files.writeString(
            directory.resolve("stock.yaml"),
            """
            learner: stock
            set: {total: 300, unit: 6}
            reward: {model: demand, censored: true}
            objective: {leftover_cost: 0.4}
            algorithm: {every: day, timezone: Europe/Paris}
            forecast: {lead: 2}
            log: {time: soldAt, learner: product.sku, item: store.id, value: quantity, censored: true}
            source:
              - {topic: X-sales, start: earliest, where: {status: paid}}
              - {topic: X-deliveries, start: earliest, kind: outlooks, log: {time: day, learner: sku, total: units}}
              - {topic: X-calendar, start: earliest, kind: outlooks, log: {time: day, item: store, max: room, features: [promotion]}}
            """
                .replace("X-", prefix + "-"));
    try (Admin admin = cluster.admin()) {
      cluster.await(
          admin
              .createTopics(
                  List.of(
                      new NewTopic(topic("sales"), 6, (short) 1),
                      new NewTopic(topic("deliveries"), 2, (short) 1),
                      new NewTopic(topic("calendar"), 1, (short) 1)))
              .all());
    }
    // With several requests in flight, a new partition can lose the first (KAFKA-15591).
    Cluster inOrder = cluster.withDefault("max.in.flight.requests.per.connection", "1");
    try (KafkaProducer<byte[], byte[]> producer = inOrder.producer();
        Writer sales = Files.newBufferedWriter(file("sales"));
        Writer deliveries = Files.newBufferedWriter(file("deliveries"));
        Writer calendar = Files.newBufferedWriter(file("calendar"))) {
      SplittableRandom random = new SplittableRandom(1);
      for (int ago = days; ago > -7; ago--) {
        LocalDate day = today().minusDays(ago);
        for (int product = 0; product < products; product++) {
          write(
              producer,
              "deliveries",
              deliveries,
              "p" + product,
              "{'day':'"
                  + day
                  + "','sku':'p"
                  + product
                  + "','units':"
                  + 6 * (stores + random.nextInt(stores))
                  + "}");
        }
        for (int store = 0; store < stores; store++) {
          boolean closed = store % 4 == 0 && day.getDayOfWeek() == DayOfWeek.SUNDAY;
          boolean promotion = random.nextInt(8) == 0;
          write(
              producer,
              "calendar",
              calendar,
              null,
              "{'day':'"
                  + day
                  + "','store':'s"
                  + store
                  + "','room':"
                  + (closed ? 0 : 48)
                  + ",'promotion':"
                  + promotion
                  + "}");
          for (int product = 0; ago > 0 && !closed && product < products; product++) {
            // Some products are launched late, and most stores miss a day now and then.
            boolean launched = product % 5 != 4 || ago < days / 2;
            for (int left = launched ? (random.nextInt(9) + 2) / 4 : 0; left > 0; left--) {
              Instant at = day.atStartOfDay(PARIS).toInstant().plusSeconds(random.nextInt(82_800));
              int quantity = (1 + random.nextInt(3 + (store + product) % 9)) * (promotion ? 2 : 1);
              write(
                  producer,
                  "sales",
                  sales,
                  "s" + store,
                  "{'soldAt':'"
                      + at
                      + "','product':{'sku':'p"
                      + product
                      + "'},'store':{'id':'s"
                      + store
                      + "'},'quantity':"
                      + quantity
                      + ",'status':'"
                      + (random.nextInt(20) == 0 ? "void" : "paid")
                      + "'}");
              lines++;
            }
          }
        }
      }
    }
    assertThat(failedSends).isEmpty();
  }

  String topic(String name) {
    return prefix + "-" + name;
  }

  private Path file(String name) {
    return directory.resolve(name + ".jsonl");
  }

  private void write(
      KafkaProducer<byte[], byte[]> producer, String name, Writer file, String key, String record)
      throws IOException {
    String json = record.replace('\'', '"');
    file.write(json + "\n");
    Future<?> unused =
        producer.send(
            new ProducerRecord<>(
                topic(name), key == null ? null : key.getBytes(UTF_8), json.getBytes(UTF_8)),
            (sent, failure) -> Optional.ofNullable(failure).ifPresent(failedSends::add));
  }

  List<PublishedDecision> published() {
    return TestBroker.records(cluster, cluster.topics().decisions()).stream()
        .map(each -> PublishedDecision.decode(each.value()))
        .toList();
  }

  /**
   * Checks that each learner has published the plans of today and the lead, the last as {@code
   * plan} makes it.
   */
  void assertPlansAreThoseOfTheFiles(int products) {
    Run run =
        Run.ok(
            "plan",
            spec,
            file("sales"),
            "--outlook",
            file("deliveries"),
            "--outlook",
            file("calendar"),
            "--json");
    Map<String, PublishedDecision> live = new TreeMap<>();
    List<PublishedDecision> published = published();
    published.forEach(each -> live.put(each.learner(), each));
    assertThat(published)
        .hasSize(3 * products)
        .allMatch(each -> each.period() >= today().atStartOfDay(PARIS).toInstant().toEpochMilli());
    assertThat(run.out().lines())
        .hasSize(products)
        .allSatisfy(
            line -> {
              PublishedDecision offline = PublishedDecision.decode(line.getBytes(UTF_8));
              PublishedDecision own = live.get(offline.learner());
              assertThat(own.amounts()).isEqualTo(offline.amounts());
              assertThat(own.expected()).isEqualTo(offline.expected());
              assertThat(List.of(own.period(), own.block(), own.events()))
                  .isEqualTo(List.of(offline.period(), offline.block(), offline.events()));
            });
  }
}

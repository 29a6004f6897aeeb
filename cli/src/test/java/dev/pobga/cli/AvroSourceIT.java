package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.ZoneOffset.UTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.logs.internal.source.SourceSpec;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import dev.pobga.schemas.internal.registry.StubRegistry;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A topic in a company's own Avro schema is guessed, replayed and learnt from as its CSV is. */
class AvroSourceIT {
  private static final Schema SALE =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Sale", "fields": [
                {"name": "soldAt", "type": {"type": "long", "logicalType": "timestamp-micros"}},
                {"name": "store", "type":
                  {"type": "record", "name": "Store", "fields": [{"name": "name", "type": "string"}]}},
                {"name": "quantity", "type": ["null",
                  {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 1}]}]}
              """);
  private static final List<String> STORES = List.of("harbour", "mall", "station");

  @TempDir Path directory;

  private static byte[] framed(int id, Instant at, String store, int tenths) throws IOException {
    GenericRecord sale =
        new GenericRecordBuilder(SALE)
            .set("soldAt", at.toEpochMilli() * 1000)
            .set(
                "store",
                new GenericRecordBuilder(SALE.getField("store").schema())
                    .set("name", store)
                    .build())
            .set("quantity", ByteBuffer.wrap(BigInteger.valueOf(tenths).toByteArray()))
            .build();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<>(SALE)
        .write(sale, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  /** Writes twenty days of sales to the topic, and returns them as a CSV file. */
  private Path write(Cluster cluster, String topic, int id) throws IOException {
    try (Admin admin = cluster.admin()) {
      cluster.await(admin.createTopics(List.of(new NewTopic(topic, 3, (short) 1))).all());
    }
    LocalDate today = LocalDate.ofInstant(Instant.now().minusSeconds(3600), UTC);
    List<String> rows = new ArrayList<>(List.of("soldAt,store.name,quantity"));
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      for (int ago = 20; ago > 0; ago--) {
        Instant at = today.minusDays(ago).atStartOfDay(UTC).toInstant();
        for (int k = 0; k < STORES.size(); k++) {
          int tenths = 100 * (k + 1) + 7 * (ago % 7);
          byte[] sale = framed(id, at, STORES.get(k), tenths);
          cluster.await(producer.send(new ProducerRecord<>(topic, k, null, sale)));
          rows.add(at + "," + STORES.get(k) + "," + tenths / 10.0);
        }
      }
    }
    return Files.write(directory.resolve("sales.csv"), rows);
  }

  private static void assertOnlyServeTakesASource(Cluster cluster, Api api, String spec) {
    assertThat(api.call("PUT", Api.of("other"), spec).error(400)).contains("source", "serve");
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      cluster.await(
          producer.send(
              new ProducerRecord<>(
                  cluster.topics().specs(), "other".getBytes(UTF_8), spec.getBytes(UTF_8))));
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(api.get("v1/rejected").body()).contains("source", "serve"));
    assertThat(api.get(Api.of("other") + "/decision").status()).isNotEqualTo(200);
  }

  @Test
  void decimalsAndTimestampsGiveTheResultsOfTheFile() throws IOException {
    try (StubRegistry registry = new StubRegistry(null)) {
      Cluster cluster = TestBroker.newCluster().withDefault(RegistrySettings.URL, registry.url());
      String topic = "shop-" + cluster.topics().prefix();
      Path file = write(cluster, topic, registry.register(topic + "-value", SALE.toString()));
      String withRegistry = "--schema-registry=" + registry.url();

      assertThat(Run.ok(TestBroker.on(cluster, "init", "topic:" + topic, withRegistry)).out())
          .contains("time: soldAt", "item: store.name", "value: quantity", "topic: " + topic);

      Path spec =
          Files.writeString(
              directory.resolve("spec.yaml"),
              """
              learner: stock
              set: {total: 60}
              reward: {model: demand}
              algorithm: {every: day}
              forecast: {}
              log: {time: soldAt, item: store.name, value: quantity}
              source: {topic: X, start: earliest}
              """
                  .replace("X", topic));
      Run replayed =
          Run.ok(TestBroker.on(cluster, "replay", spec, "topic:" + topic, withRegistry, "--json"));
      assertThat(replayed.result().number("reward"))
          .isEqualTo(Run.ok("replay", spec, file, "--json").result().number("reward"));

      Fields due = Run.ok("plan", spec, file, "--json").json();
      try (ServiceRuntime service = TestBroker.serve(cluster, 1);
          ApiServer web = new ApiServer(new Access(Access.LOOPBACK, 0, null))) {
        service.attach(web);
        service.read(
            List.of(new SourceSpec(SpecFile.read(spec), service.topics())), web, report -> {});
        Api api = new Api(web.address());
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> api.get("v1/learners/stock/decision").status() == 200);
        assertThat(api.get("v1/learners/stock/decision").json().numbers("amounts"))
            .isEqualTo(due.numbers("amounts"));
        assertOnlyServeTakesASource(cluster, api, Files.readString(spec).replace("stock", "other"));
      }
    }
  }
}

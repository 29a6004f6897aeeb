package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamsPitfallsTest {
  private static final String GRADIENTS = TestTopology.TOPICS.feedback(FeedbackKind.GRADIENTS);
  private static final String SPEC = "items: [a, b]; set: {total: 1}";
  private static final String VALUES =
      "{'name': 'values', 'type': {'type': 'array', 'items': 'float'}}";

  /** The floats 1 and 2. */
  private static final String ONE_TWO = "04" + "0000803f" + "00000040" + "00";

  @TempDir Path directory;
  private final Map<Integer, Schema> schemas =
      new ConcurrentHashMap<>(
          Map.of(1, AvroSchema.FEEDBACK.version(1).schema(), 2, record(VALUES)));
  private volatile boolean down;
  private long nanos;
  private long nanosEachReading;

  private static Schema record(String fields) {
    return new Schema.Parser()
        .parse(
            ("{'type': 'record', 'name': 'Mine', 'fields': [" + fields + "]}").replace('\'', '"'));
  }

  private TestTopology topology(int recordBytes) {
    Registry registry =
        new Registry() {
          @Override
          public int idOf(String subject, Schema schema) {
            throw new AssertionError("a processor must not block on the registry");
          }

          @Override
          public Schema schemaOf(SchemaId id) {
            if (down) {
              throw new RegistryUnavailable("the registry answers 503");
            }
            Schema schema =
                schemas.get(
                    id.guid() == null ? id.number() : (int) id.guid().getLeastSignificantBits());
            if (schema == null) {
              throw new InvalidInputException("no schema id " + id);
            }
            return schema;
          }
        };
    TestTopology topology =
        new TestTopology(
            directory,
            new RecordSerdes(Format.AVRO, registry),
            recordBytes,
            () -> nanos += nanosEachReading);
    topology.apply("x", SPEC);
    return topology;
  }

  private TestTopology topology() {
    return topology(Topics.MAX_RECORD_BYTES);
  }

  private static void send(TestTopology topology, String hex) {
    topology.input(GRADIENTS).pipeInput("x", HexFormat.of().parseHex(hex));
  }

  /** The status of x once nothing is held for it. */
  private static Fields settled(TestTopology topology) {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> topology.status("x"), status -> status.whole("held") == 0);
  }

  @Test
  void aRecordThatStartsWithByteOneDoesNotBlockItsLearnerOnARegistryWithoutGuids()
      throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/schemas/ids",
        exchange -> {
          byte[] body =
              "{\"error_code\": 40403, \"message\": \"Schema not found\"}".getBytes(UTF_8);
          exchange.sendResponseHeaders(404, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    Registry registry =
        Registry.of(
            Map.of(RegistrySettings.URL, "http://127.0.0.1:" + server.getAddress().getPort()));
    try (TestTopology topology =
        new TestTopology(
            directory, new RecordSerdes(Format.JSON, registry), Topics.MAX_RECORD_BYTES, () -> 0)) {
      topology.apply("x", SPEC);
      send(topology, "01" + "00".repeat(19));
      topology.send(GRADIENTS, "x", "{'values': [1, 2]}");
      Fields status = settled(topology);
      assertThat(status.whole("used")).isEqualTo(1);
      assertThat(status.text("last_rejection")).contains("has no GUIDs");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void anUnknownSchemaIdBetweenGoodEventsIsRejectedAlone() {
    try (TestTopology topology = topology()) {
      topology.send(GRADIENTS, "x", "{'values': [1, 2]}");
      send(topology, "00000f423f01");
      topology.send(GRADIENTS, "x", "{'values': [1, 2]}");
      assertThat(settled(topology).whole("used")).isEqualTo(2);
      Fields rejected = topology.rejections().get(0);
      assertThat(rejected.bytes("bytes")).asHexString().isEqualTo("00000F423F01");
      assertThat(rejected.map())
          .contains(entry("offset", 1L), entry("reason", "no schema id 999999"));
    }
  }

  @Test
  void anOutageHoldsOnlyThoseWhoNeedTheRegistryAndInOrder() {
    try (TestTopology topology = topology()) {
      down = true;
      topology.apply("y", SPEC);
      topology.apply("twin", SPEC);
      send(topology, "0000000002" + ONE_TWO);
      topology.send(GRADIENTS, "x", "{'values': [9, 1]}");
      topology.send(GRADIENTS, "twin", "{'values': [1, 2]}");
      topology.send(GRADIENTS, "twin", "{'values': [9, 1]}");
      topology.driver.advanceWallClockTime(Duration.ofHours(2));
      await().pollInSameThread().until(() -> topology.status("x").text("registry").contains("503"));
      List<Fields> during = topology.decisions();
      assertThat(during)
          .filteredOn(each -> each.whole("events") > 0)
          .extracting(each -> each.text("learner"))
          .containsExactly("twin", "twin");
      down = false;
      assertThat(settled(topology).has("registry")).isFalse();
      assertThat(topology.decisions().get(1).numbers("amounts"))
          .isEqualTo(during.get(during.size() - 1).numbers("amounts"));
      assertThat(topology.rejections()).isEmpty();
    }
  }

  @Test
  void writersMayAddFieldsAndSendTheirIdInAHeader() {
    schemas.put(
        3,
        record(
            "{'name': 'shop', 'type': ['null', 'string']},"
                + VALUES
                + ",{'name': 'id', 'type': 'int'}"));
    try (TestTopology topology = topology()) {
      send(topology, "0000000003" + "020241" + ONE_TWO + "0e");
      send(topology, "0000000003" + "00" + ONE_TWO + "0e");
      for (String id : List.of("0000000002", "01" + "00".repeat(15) + "02")) {
        topology
            .input(GRADIENTS)
            .pipeInput(
                new TestRecord<>(
                    "x",
                    HexFormat.of().parseHex(ONE_TWO),
                    new RecordHeaders().add(SchemaId.HEADER, HexFormat.of().parseHex(id))));
      }
      assertThat(settled(topology).map())
          .contains(entry("used", 3L), entry("repeated", 1L), entry("rejected", 0L));
    }
  }

  @Test
  void claimsOfTwoBillionAreRejectedWithoutAllocating() {
    String twoBillion = "80d0acf30e";
    schemas.put(3, record("{'name': 'n', 'type': {'type': 'array', 'items': 'null'}}"));
    schemas.put(4, record("{'name': 's', 'type': 'string'}"));
    schemas.put(5, record("{'name': 'b', 'type': 'bytes'}"));
    schemas.put(
        6, record("{'name': 'f', 'type': {'type': 'fixed', 'name': 'F', 'size': 2000000000}}"));
    schemas.put(7, record("{'name': 'self', 'type': 'Mine'}"));
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    try (TestTopology topology = topology()) {
      for (int id = 1; id <= 7; id++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        send(topology, "000000000" + id + (id == 1 ? "02" : "") + twoBillion);
        assertThat(settled(topology).whole("rejected")).isEqualTo(id);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
            .as("schema " + id)
            .isLessThan(200_000_000);
      }
    }
  }

  @Test
  void aBurstOfSlowBlocksIsSpreadOverTransactions() {
    try (TestTopology topology = topology()) {
      for (int n = 0; n < 4; n++) {
        topology.send(GRADIENTS, "late", "{'values': [1, 2]}");
      }
      topology.decisions();
      nanosEachReading = Duration.ofSeconds(3).toNanos();
      topology.apply("late", SPEC);
      for (long block = 1; block <= 5; block++) {
        // The test driver commits after each of these calls.
        assertThat(topology.decisions())
            .extracting(each -> each.whole("block"))
            .containsExactly(block);
        topology.driver.advanceWallClockTime(Duration.ofMillis(100));
      }
    }
  }

  @Test
  void nothingTooLargeForTheTopicsIsTakenOrWritten() {
    try (TestTopology topology = topology(50_000)) {
      topology.apply(
          "wide",
          "set: {total: 1}; items: " + IntStream.range(0, 1000).mapToObj(i -> "item" + i).toList());
      topology.send(GRADIENTS, "early", "{'values': [1, 2], 'note': '" + "x".repeat(49_000) + "'}");
      assertThat(topology.output(TestTopology.TOPICS.rejected()).readValuesToList())
          .hasSize(2)
          .allSatisfy(
              bytes -> {
                assertThat(bytes.length).isLessThan(50_000);
                assertThat(Format.read(AvroSchema.REJECTED, bytes).text("reason"))
                    .contains("max.message.bytes", "50,000");
              });
    }
  }

  @Test
  void oddTimesAndLongSilencesCostNoLearnerAnything() {
    try (TestTopology topology = topology()) {
      topology.apply("y", SPEC + "; algorithm: {block: 2}");
      topology.send(GRADIENTS, "y", "{'id': 'e', 'values': [1, 2]}");
      topology.send(GRADIENTS, "y", "{'values': [1, 2]}");
      topology.send(GRADIENTS, "y", "{'values': [1, 2]}");
      Instant now = Instant.now();
      for (Instant time :
          List.of(
              Instant.parse("2099-01-01T00:00:00Z"),
              Instant.ofEpochMilli(1000 * now.toEpochMilli()),
              now.minus(Duration.ofDays(30)))) {
        topology
            .input(GRADIENTS)
            .pipeInput(
                "x",
                ("{\"values\": [1, 2], \"time\": " + time.toEpochMilli() + "}").getBytes(UTF_8),
                time);
      }
      assertThat(topology.status("x").whole("used")).isEqualTo(3);
      assertThat(topology.history("y")).hasSize(1);
      topology.driver.advanceWallClockTime(Duration.ofDays(400));
      topology.send(GRADIENTS, "y", "{'id': 'e', 'values': [1, 2]}");
      topology.send(GRADIENTS, "y", "{'values': [1, 2]}");
      assertThat(topology.status("y").map()).contains(entry("used", 4L), entry("repeated", 1L));
      assertThat(topology.decisions())
          .last()
          .satisfies(last -> assertThat(last.whole("block")).isEqualTo(3));
    }
  }
}

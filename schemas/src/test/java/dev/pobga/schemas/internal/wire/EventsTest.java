package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.SchemaId;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EventsTest {
  private static final Schema SCHEMA = AvroSchema.FEEDBACK.version(1).schema();
  private static final Event FULL =
      Event.of(Amounts.byName(Map.of("tv", 3.5)))
          .withSpent(Amounts.inOrder(new double[] {1, 2}))
          .withId("é1")
          .withBlock(7)
          .withTime(1_772_357_400_000L)
          .withRevision(2);

  static List<AvroSchema> published() {
    return List.of(
        AvroSchema.FEEDBACK,
        AvroSchema.DECISION,
        AvroSchema.REJECTED,
        AvroSchema.AGENT_STATE,
        AvroSchema.JOURNAL_ENTRY);
  }

  @ParameterizedTest
  @MethodSource("published")
  void everyFieldHasADoc(AvroSchema schema) {
    assertThat(schema.schema().getFields())
        .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
  }

  @Test
  void avrosOwnCodecReadsAndWritesTheSameBytes() throws IOException {
    byte[] ours = Events.encode(FULL);
    GenericRecord record =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), SCHEMA).decode(ours);
    assertThat(record.get("id")).hasToString("é1");
    assertThat(record.get("block")).isEqualTo(7L);
    assertThat(record.get("revision")).isEqualTo(2L);
    assertThat(record.get("values")).hasToString("{tv=3.5}");
    byte[] theirs =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), SCHEMA).encode(record).array();
    assertThat(Events.decode(theirs)).usingRecursiveComparison().isEqualTo(FULL);
  }

  @Test
  void jsonSaysTheSame() {
    String json =
        """
        {"id": "é1", "values": {"tv": 3.5}, "spent": [1, 2], "block": 7, "revision": 2,
         "time": "2026-03-01T10:30:00+01:00", "source": "ignored"}\
        """;
    assertThat(Events.decode(json.getBytes(UTF_8))).usingRecursiveComparison().isEqualTo(FULL);
  }

  @Test
  void plannedAndReportedAreTheSameInEveryFormat() throws IOException {
    Event report =
        FULL.withPlanned(Amounts.byName(Map.of("tv", 4))).withReported(1_772_443_800_000L);
    Schema second = AvroSchema.FEEDBACK.version(2).schema();
    byte[] ours = Events.encode(report);
    GenericRecord record =
        new BinaryMessageDecoder<GenericRecord>(GenericData.get(), second).decode(ours);
    assertThat(record.get("planned")).hasToString("{tv=4.0}");
    assertThat(record.get("reported")).isEqualTo(report.reported());
    String json =
        """
        {"id": "é1", "values": {"tv": 3.5}, "spent": [1, 2], "block": 7, "revision": 2,
         "time": 1772357400000, "planned": {"tv": 4}, "reported": %s}\
        """;
    assertThat(
            List.of(
                Events.decode(ours),
                RecordEvents.decode(second, ours, AvroSchema.HEADER_BYTES),
                PlainJson.read(json.formatted(report.reported()).getBytes(UTF_8)),
                Events.decode(json.formatted("\"2026-03-02T09:30:00Z\"").getBytes(UTF_8))))
        .allSatisfy(read -> assertThat(read).usingRecursiveComparison().isEqualTo(report));
  }

  @Test
  void spendOrBudgetsAloneAreAnEventAndNoClock() {
    for (String field : List.of("spent", "planned")) {
      byte[] json =
          "{\"time\": 1, \"%s\": [2], \"source\": \"mine\"}".formatted(field).getBytes(UTF_8);
      assertThat(Events.decode(Events.encode(Events.decode(json))).isClock()).isFalse();
    }
  }

  @Test
  void aSenderRegistersOnlyTheVersionsThatItWrites() {
    List<Schema> registered = new ArrayList<>();
    RecordSerdes serdes =
        new RecordSerdes(
            Format.AVRO,
            new Registry() {
              @Override
              public int idOf(String subject, Schema schema) {
                if (subject.equals("closed-value")) {
                  throw new InvalidInputException("it does not have Feedback.avsc");
                }
                registered.add(schema);
                return registered.size();
              }

              @Override
              public Schema schemaOf(SchemaId id) {
                return registered.get(id.number() - 1);
              }
            });
    for (Event event : List.of(FULL, FULL, FULL.withReported(5), FULL)) {
      assertThat(serdes.readWithRetries("t", serdes.write("t", event), null))
          .usingRecursiveComparison()
          .isEqualTo(event);
    }
    assertThat(registered).containsExactly(SCHEMA, AvroSchema.FEEDBACK.version(2).schema());
    assertThatThrownBy(() -> serdes.write("closed", FULL.withReported(5)))
        .hasMessage("it does not have Feedback.v2.avsc");
  }

  @Test
  void anArrayThatClaimsTwoBillionEntriesIsRefused() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(new AvroOut(AvroEvents.FIRST, 0).finish());
    Encoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    out.writeIndex(1);
    out.writeLong(2_000_000_000L);
    assertThatThrownBy(() -> Events.decode(bytes.toByteArray()))
        .hasMessageContaining("more than 10,000 entries");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hello                             | not valid JSON
          [1, 2]                            | not a JSON object
          {"values": [1]} {"values": [2]}   | Send one a record
          {"values": {"tv": "3"}}           | It must be a number
          {"values": [1], "values": [2]}    | Duplicate field
          {"values": 3}                     | must be a map
          {"values": [1], "block": 1.5}     | must be a whole number
          {"values": [1], "time": "today"}  | ISO 8601
          {"reported": "2026-03-01"}        | reported' is '2026-03-01'. Give
          {"planned": {"tv": "3"}}          | planned' gives
          """)
  void badJsonIsRefusedWithItsReason(String json, String reason) {
    assertThatThrownBy(() -> Events.decode(json.getBytes(UTF_8)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void damagedBytesAreOnlyEverRefused() {
    Random random = new Random(1);
    List<byte[]> originals =
        List.of(
            Events.encode(FULL),
            "{\"id\":\"e\",\"values\":{\"tv\":3.5},\"time\":1}".getBytes(UTF_8));
    int refused = 0;
    for (int n = 0; n < 20_000; n++) {
      byte[] original = originals.get(n % 2);
      byte[] bytes =
          Arrays.copyOf(
              original,
              random.nextBoolean() ? original.length : 1 + random.nextInt(original.length));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        Events.decode(bytes);
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_999);
  }
}

package dev.pobga.replay.internal.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.spec.internal.json.Fields;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventLogsTest {
  private static final String DEMAND = "{learner: x, set: {total: 6}, reward: {model: demand}}";
  private static final String LINES =
      """
      {"values": {"a": 1.1, "b": 5}, "id": "1"}
      {"values": {"a": 1.1, "b": 5}, "id": "1"}

      {"values": {"b": 2.125}, "note": "mine"}
      {"values": [4, 0.3]}
      """;

  @TempDir Path directory;

  private TestReplay replay(String spec, byte[] log) throws IOException {
    return new TestReplay(
        Files.writeString(directory.resolve("spec.yaml"), spec),
        Files.write(directory.resolve("log"), log));
  }

  private TestReplay replay(String spec, String log) throws IOException {
    return replay(spec, log.getBytes(UTF_8));
  }

  private static List<Object> outcome(TestReplay replay) {
    Fields json = replay.json();
    Fields result = json.objects("results").get(0);
    return List.of(json.whole("rounds"), result.number("reward"), result.numbers("next_plan"));
  }

  private static final String SOURCED =
      "{learner: x, set: {total: 6}, reward: {model: demand}, algorithm: {every: day}, log: {time:"
          + " at, item: store.id, value: n}, source: {topic: t, where: {status: paid}}}";

  private static String sale(int day, String store, int n, String status, String zeros) {
    return "{'at':%d%s,'store':{'id':'%s'},'n':%d,'status':'%s'}"
        .formatted(1_709_251_200L + 86_400L * day, zeros, store, n, status)
        .replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "000", "000000"})
  void nestedRecordsEqualTheTableOfTheRowsThatCount(String zeros) throws IOException {
    List<Object> expected =
        outcome(
            replay(
                SOURCED,
                """
                at,store.id,n,status
                2024-03-01,a,1,paid
                2024-03-01,b,5,paid
                2024-03-02,a,4,paid
                2024-03-02,b,8,void
                """));
    List<String> records =
        List.of(
            sale(0, "a", 1, "paid", zeros),
            sale(0, "b", 5, "paid", zeros),
            sale(0, "b", 9, "void", zeros),
            sale(1, "a", 2, "paid", zeros),
            "null",
            "{\"op\":\"u\",\"before\":%s,\"after\":%s}"
                .formatted(sale(1, "a", 2, "paid", zeros), sale(1, "a", 4, "paid", zeros)));

    assertThat(expected).isEqualTo(outcome(replay(DEMAND, "a,b\n1,5\n4,0\n")));
    assertThat(outcome(replay(SOURCED, String.join("\n", records)))).isEqualTo(expected);
    assertThat(outcome(replay(SOURCED, records.toString().replace(",", ",\r\n"))))
        .isEqualTo(expected);
  }

  @Test
  void aFieldThatNoRecordHasIsNamed() {
    assertThatThrownBy(
            () ->
                outcome(
                    replay(SOURCED.replace("store.id", "store.ids"), sale(0, "a", 1, "paid", ""))))
        .hasMessageContainingAll("'store.ids'", "log.item", "'store.id'");
  }

  @Test
  void jsonLinesInAnySavingEqualTheSameTable() throws IOException {
    List<Object> expected = outcome(replay(DEMAND, "a,b\n1.1,5\n0,2.125\n4,0.3\n"));
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(LINES.getBytes(UTF_8));
    }
    for (byte[] log :
        List.of(
            LINES.getBytes(UTF_8),
            ("\uFEFF" + LINES.replace("\n", "\r\n")).getBytes(UTF_8),
            LINES.replace('\n', '\r').strip().getBytes(UTF_8),
            ("\uFEFF" + LINES).getBytes(StandardCharsets.UTF_16LE),
            zipped.toByteArray())) {
      assertThat(outcome(replay(DEMAND, log))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "bzip2", "snappy", "xz", "zstandard"})
  void anAvroContainerWithTheWritersOwnSchemaIsALog(String codec) throws IOException {
    Schema schema =
        SchemaBuilder.record("Sale")
            .fields()
            .requiredString("till")
            .name("values")
            .type()
            .map()
            .values()
            .intType()
            .noDefault()
            .endRecord();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> out =
        new DataFileWriter<>(new GenericDatumWriter<GenericRecord>(schema))) {
      out.setCodec(CodecFactory.fromString(codec)).create(schema, bytes);
      for (int n = 1; n <= 3; n++) {
        out.append(
            new GenericRecordBuilder(schema)
                .set("till", "t")
                .set("values", new TreeMap<>(Map.of("a", n, "b", 4)))
                .build());
      }
    }
    assertThat(outcome(replay(DEMAND, bytes.toByteArray())))
        .isEqualTo(outcome(replay(DEMAND, "a,b\n1,4\n2,4\n3,4\n")));
    for (int length : List.of(40, bytes.size() - 20)) {
      assertThat(replay(DEMAND, Arrays.copyOf(bytes.toByteArray(), length)).refusal())
          .contains("damaged");
    }
  }

  @Test
  void timesOrderTheEventsAndFillTheCalendar() throws IOException {
    String log =
        """
        {"time": "2026-03-02T10:00:00Z", "values": {"a": 1, "b": 9}}
        {"time": "2026-03-01T10:00:00Z", "values": {"a": 2}}
        {"time": "2026-03-01T11:00:00Z", "values": {"a": 3}}
        """;
    assertThat(outcome(replay(DEMAND, log)))
        .isEqualTo(outcome(replay(DEMAND, "a,b\n2,0\n3,0\n1,9\n")));
    assertThat(outcome(replay(DEMAND.replace("}}", "}, algorithm: {every: day}}"), log)))
        .isEqualTo(outcome(replay(DEMAND, "a,b\n5,0\n1,9\n")));
  }

  @Test
  void spendMakesScoresModelBased() throws IOException {
    StringBuilder log = new StringBuilder();
    for (int n = 1; n < 30; n++) {
      log.append(
          "{\"total\": %s, \"spent\": {\"a\": %d, \"b\": %d}}\n"
              .formatted(Math.sqrt(n % 7) + Math.sqrt(n % 5), n % 7, n % 5));
    }
    assertThat(
            replay("{learner: x, set: {total: 6}, feedback: totals}", log.toString())
                .json()
                .flag("model_based"))
        .isTrue();
  }

  @Test
  void aMistakeNamesItsLine() throws IOException {
    assertThat(replay(DEMAND, LINES + "{\"values\": {\"a\": -1}}").refusal())
        .contains("log:6:", "'a'", "zero or more");
    assertThat(replay(DEMAND, LINES + "{\"values\": [1]}").refusal()).contains("log:6:", "2 items");
    assertThat(replay(DEMAND, LINES + "{\"values\"").refusal())
        .contains("log:6:", "one event on each line");
    assertThat(replay(DEMAND, "[{\"values\": {\"a\": 1}},\n{\"values\": {\"a\": -1}}]").refusal())
        .contains("log:2:", "'a'", "zero or more");
    assertThat(replay(DEMAND, "{\"values\": [1]}").refusal()).contains("List the spec's items");
  }

  @Test
  void aRemarkAboveJsonLinesIsNamedAsTheFault() throws IOException {
    for (String remark : List.of("// exported today\n", "```json\r\n", "# events\n")) {
      assertThat(replay(DEMAND, remark + LINES).refusal()).contains("log:1: ", "JSON");
    }
  }
}

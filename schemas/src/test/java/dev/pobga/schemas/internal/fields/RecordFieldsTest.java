package dev.pobga.schemas.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordFieldsTest {
  private static final Headers NONE = new RecordHeaders();
  private static final Schema SALE =
      new Schema.Parser()
          .parse(
              quoted(
                  """
                  {'type':'record','name':'Sale','fields':[
                   {'name':'at','type':['null',{'type':'long','logicalType':'timestamp-micros'}]},
                   {'name':'day','type':{'type':'int','connect.name':'io.debezium.time.Date'}},
                   {'name':'kg','type':{'type':'bytes','logicalType':'decimal','precision':9,'scale':3}},
                   {'name':'tags','type':{'type':'array','items':{'type':'map','values':'float'}}}]}
                  """));

  /** Has the sale's schema under id 1 and under every GUID, and a JSON Schema under id 2. */
  private static final Registry REGISTRY =
      new Registry() {
        @Override
        public int idOf(String subject, Schema schema) {
          throw new UnsupportedOperationException();
        }

        @Override
        public @Nullable Schema schemaOf(SchemaId id) {
          return id.number() == 2 ? null : SALE;
        }
      };

  private static String quoted(String json) {
    return json.replace('\'', '"');
  }

  private static byte[] json(String json) {
    return quoted(json).getBytes(UTF_8);
  }

  private static RecordFields fields(String paths) {
    return new RecordFields(List.of(paths.split(" ", -1)), REGISTRY);
  }

  private static String read(String paths, byte[] value, Headers headers) {
    RecordFields fields = fields(paths);
    return Arrays.toString(
        RecordSerdes.withRetries(() -> fields.change(null, value, headers, 0)).row());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a.b c d e.f | {'c':null,'a':{'x':[{}],'b':'y'},'e':3} | [y, null, null, null]
          a b c d e | {'a':1.50,'b':1e3,'c':true,'d':12345678901234567890,'e':100} | [1.5, 1000, true, 12345678901234567890, 100]
          a.b.c d.e | {'a':{'b.c':1},'d.e':2} | [1, 2]
          a[1].b a.0.b c[0][1] d[2] | {'a':[{'b':1},{'b':2}],'c':[[3,4]],'d[2]':5} | [2, 1, 4, 5]
          a b.long | {'a':{'string':'x'},'b':{'long':4}} | [x, 4]
          payload.a schema | {'schema':'v1','payload':{'a':1}} | [1, v1]
          a payload.a | {'payload':{'a':1},'schema':null} | [1, 1]
          a | {'schema':null,'payload':null} | null
          a after.a source source.db | {'before':null,'after':{'a':1,'source':'web'},'source':{'db':'x'},'op':'c'} | [1, 1, web, x]
          a op | {'a':1,'op':'d'} | [1, d]
          a | {'op':'t','source':{'connector':'postgresql'}} | null
          """)
  void readsJson(String paths, String value, String row) {
    assertThat(read(paths, json(value), NONE)).isEqualTo(row);
  }

  @Test
  void readsConnectsLogicalTypes() {
    byte[] value =
        json(
            """
            {'schema':{'type':'struct','fields':[{'field':'after','type':'struct','fields':[
              {'field':'a','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}},
              {'field':'b','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}},
              {'field':'c','name':'io.debezium.time.MicroTimestamp'},
              {'field':'d','name':'io.debezium.data.VariableScaleDecimal'},
              {'field':'e','type':'array','items':{'name':'org.apache.kafka.connect.data.Date'}}]}]},
             'payload':{'op':'r','after':{'a':'BOI=','b':1234,'c':1709284500000001,
              'd':{'scale':1,'value':'/w=='},'e':[19783]}}}
            """);

    assertThat(read("a b c d e[0]", value, NONE))
        .isEqualTo("[12.5, 1234, 2024-03-01T09:15:00.000001, -0.1, 2024-03-01]");
    assertThat(fields("a").pathsOf(value, NONE)).containsExactly("a", "b", "c", "d", "e.0");
  }

  @Test
  void readsARegistrysFraming() throws IOException {
    GenericRecord sale = new GenericData.Record(SALE);
    sale.put("at", 1_709_284_500_000_000L);
    sale.put("day", 19_783);
    sale.put("kg", ByteBuffer.wrap(new byte[] {4, (byte) 0xe2}));
    sale.put("tags", List.of(Map.of("x", 0.1f)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new GenericDatumWriter<GenericRecord>(SALE)
        .write(sale, EncoderFactory.get().directBinaryEncoder(out, null));
    byte[] body = out.toByteArray();
    byte[] guid = ByteBuffer.allocate(17).put((byte) 1).putLong(7).array();
    String paths = "at day kg tags[0].x";
    String row = "[2024-03-01T09:15:00Z, 2024-03-01, 1.25, 0.1]";

    assertThat(read(paths, framed(1, body), NONE)).isEqualTo(row);
    assertThat(read(paths, body, new RecordHeaders().add(SchemaId.HEADER, guid))).isEqualTo(row);
    assertThat(read("a", framed(2, json("{'a':1}")), NONE)).isEqualTo("[1]");
    assertThat(
            read(
                "a",
                framed(
                    2,
                    json("{'schema':{'fields':[{'field':'a','name':'date'}]},'payload':{'a':1}}")),
                NONE))
        .isEqualTo("[1970-01-02]");
    assertThatThrownBy(() -> read(paths, framed(1, Arrays.copyOf(body, 9)), NONE))
        .hasMessageContaining("cut short");
    assertThatThrownBy(
            () -> new RecordFields(List.of("a"), null).read(null, framed(1, body), NONE, 0))
        .hasMessageContaining("--schema-registry");
  }

  private static byte[] framed(int id, byte[] body) {
    return ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(id).put(body).array();
  }

  @Test
  void namesTheRestOfTheRecord() {
    Headers headers = new RecordHeaders().add("till", json("7"));

    assertThat(fields("$key $timestamp $header.till").read(json("milk"), json("{}"), headers, 1000))
        .containsExactly("milk", "1970-01-01T00:00:01Z", "7");
    assertThat(fields("$key.id").read(json("{'id':4}"), json("{}"), NONE, 0)).containsExactly("4");
    assertThat(
            fields("$key").read(ByteBuffer.allocate(8).putLong(900).array(), json("{}"), NONE, 0))
        .containsExactly("900");
    assertThat(fields("$key").read(json("milk"), null, NONE, 0)).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'op':'u','before':{'n':2},'after':{'n':3}} | [3] [2]
          {'op':'u','before':{'n':2,'x':1},'after':{'n':2,'x':2}} | null null
          {'op':'d','before':{'n':2},'after':null} | null [2]
          {'n':2,'__deleted':'true'} | null [2]
          """)
  void aChangeTakesBackWhatWasCounted(String value, String rows) {

    RecordFields.Change change = fields("n").change(null, json(value), NONE, 0);

    assertThat(Arrays.toString(change.row()) + " " + Arrays.toString(change.takenBack()))
        .isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'op':'u','before':null,'after':{'n':3}} | REPLICA IDENTITY
          {'op':'d','before':{'id':5,'n':0},'after':null} | REPLICA IDENTITY
          {'n':3,'__op':'u'} | REPLICA IDENTITY
          {'n':{'a':1}} | holds more than one value
          {'n':1,'n':2} | two values
          {'n':1}{'n':2} | more follows
          {'n':1 | not valid JSON
          [1] | not an object
          """)
  void saysWhatItCannotRead(String value, String reason) {
    assertThatThrownBy(() -> read("n", json(value), NONE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void refusesDeepNesting() {
    assertThatThrownBy(() -> read("n", json("{'a':" + "[".repeat(100_000)), NONE))
        .hasMessageContaining("nesting depth");
  }
}

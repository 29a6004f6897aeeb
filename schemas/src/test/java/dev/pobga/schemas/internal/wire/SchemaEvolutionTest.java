package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.SchemaStore;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A version of the decision gains a field, and old and new readers meet old and new records. */
class SchemaEvolutionTest {
  private static final AvroSchema OLD = new AvroSchema("Decision.v2.avsc");
  private static final AvroSchema NEW = new AvroSchema("Decision.v2.avsc", "Decision.added.avsc");
  private static final Decision DECISION =
      Learner.inMemory(
              SpecFile.parse(
                      "spec",
                      "{learner: x, items: [a, b], set: {total: 9}, reward: {model: demand},"
                          + " algorithm: {every: day}, forecast: {}}")
                  .resolve(),
              "x",
              null)
          .decision();
  private static final Map<String, Object> PLAIN = Records.fields(PublishedDecision.of(DECISION));

  private static Map<String, Object> withNote(String note) {
    Map<String, Object> fields = new LinkedHashMap<>(PLAIN);
    fields.put("note", note);
    return fields;
  }

  /** Avro's reader also gives the fields that the decision leaves out. */
  private static Map<String, Object> asRead(Map<String, Object> written) {
    Map<String, Object> fields = new LinkedHashMap<>(written);
    fields.put("pace", null);
    fields.put("curves", null);
    return fields;
  }

  /** A registry that has only these schemas, with ids from 7, and takes no others. */
  private static RecordSerdes serdesWith(Schema... schemas) {
    return new RecordSerdes(
        Format.AVRO,
        new Registry() {
          @Override
          public int idOf(String subject, Schema schema) {
            if (!List.of(schemas).contains(schema)) {
              throw new InvalidInputException("not registered");
            }
            return 7 + List.of(schemas).indexOf(schema);
          }

          @Override
          public Schema schemaOf(SchemaId id) {
            throw new AssertionError("reading an output needs no registry");
          }
        });
  }

  @Test
  void aDecisionWithoutTheNewFieldKeepsItsBytes() {
    assertThat(NEW.encode(PLAIN)).isEqualTo(AvroDecisions.encode(DECISION));
    assertThat(NEW.writerOf(NEW.encode(withNote("hello"))).file()).isEqualTo("Decision.added.avsc");
  }

  @Test
  void aNewReaderGetsTheFieldOrItsDefault() {
    assertThat(NEW.decode(OLD.encode(PLAIN)).map()).isEqualTo(asRead(withNote("none")));
    assertThat(NEW.decode(NEW.encode(withNote(""))).map()).isEqualTo(asRead(withNote("")));
    assertThat(Format.read(NEW, OLD.encode(PLAIN)).map()).isEqualTo(asRead(withNote("none")));
    assertThat(Format.read(NEW, NEW.encode(withNote("hello"))).map())
        .isEqualTo(asRead(withNote("hello")));
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void anOldReaderOfDecisionsIgnoresTheField(Format format) {
    assertThat(PublishedDecision.decode(format.write(NEW, withNote("hello"))))
        .isEqualTo(PublishedDecision.of(DECISION));
  }

  @Test
  void aReaderOfInputsRefusesAVersionThatItDoesNotKnow() {
    assertThatThrownBy(() -> OLD.decode(NEW.encode(withNote("hello"))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("fingerprint");
  }

  @Test
  void avrosOwnDecoderAgrees() throws IOException {
    SchemaStore.Cache store = new SchemaStore.Cache();
    NEW.versions().forEach(version -> store.addSchema(version.schema()));
    BinaryMessageDecoder<GenericRecord> decoder =
        new BinaryMessageDecoder<>(GenericData.get(), NEW.schema(), store);
    assertThat(decoder.decode(NEW.encode(PLAIN)).get("note")).hasToString("none");
    assertThat(decoder.decode(NEW.encode(withNote("hello"))).get("note")).hasToString("hello");
  }

  @Test
  void withARegistryEachRecordCarriesItsOwnVersionsId() {
    RecordSerdes serdes = serdesWith(OLD.schema(), NEW.schema());
    serdes.prepare("t", NEW);
    byte[] plain = serdes.framed("t", NEW, NEW.encode(PLAIN));
    byte[] noted = serdes.framed("t", NEW, NEW.encode(withNote("hello")));
    assertThat(SchemaId.read(plain).number()).isEqualTo(7);
    assertThat(SchemaId.read(noted).number()).isEqualTo(8);
    assertThat(Format.read(NEW, plain).map()).isEqualTo(asRead(withNote("none")));
    assertThat(Format.read(NEW, noted).map()).isEqualTo(asRead(withNote("hello")));
    assertThat(Format.read(OLD, noted).map()).isEqualTo(asRead(PLAIN));
    assertThatThrownBy(() -> Format.read(NEW, Arrays.copyOf(noted, noted.length - 1)))
        .hasMessageContaining("cut short");
  }

  @Test
  void aRegistryThatLacksTheNewVersionStopsOnlyRecordsThatNeedIt() {
    RecordSerdes serdes = serdesWith(OLD.schema());
    serdes.prepare("t", NEW);
    assertThat(SchemaId.read(serdes.write("t", DECISION)).number()).isEqualTo(7);
    assertThatThrownBy(() -> serdes.checkWritable("t", NEW.version(2)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("t-value", "Decision.added.avsc");
    assertThatThrownBy(() -> serdes.framed("t", NEW, NEW.encode(withNote("hello"))))
        .isInstanceOf(KafkaException.class);
    assertThatThrownBy(() -> serdesWith(NEW.schema()).prepare("t", NEW))
        .hasMessage("not registered");
  }

  @Test
  void aVersionMayOnlyAppendFields() {
    assertThatThrownBy(() -> new AvroSchema("Decision.added.avsc", "Decision.v2.avsc"))
        .hasMessageContaining("may only append");
  }

  @Test
  void numbersThatAreNotFiniteAreNullInJsonAndComeBackAsNaN() {
    Map<String, Object> fields = new LinkedHashMap<>(PLAIN);
    fields.put("worth", Double.NaN);
    fields.put("marginal", Json.object("a", Double.POSITIVE_INFINITY, "📺", 1e-7));
    fields.put("probe_scale", null);
    PublishedDecision fromAvro = PublishedDecision.decode(Format.AVRO.write(OLD, fields));
    PublishedDecision fromJson = PublishedDecision.decode(Format.JSON.write(OLD, fields));
    assertThat(Records.json(fromAvro)).isEqualTo(Json.write(fields));
    assertThat(fromJson.marginal().get("a")).isNaN();
    assertThat(fromJson.probeScale()).isNull();
    assertThat(fromJson.digest()).isEqualTo(fromAvro.digest());
    assertThatThrownBy(() -> PublishedDecision.decode("{}".getBytes(UTF_8)))
        .isInstanceOf(InvalidInputException.class);
  }
}

package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Reason;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outlooks as JSON, and decisions with a forecast, pace or curves in every format. */
class ForecastFormatsTest {
  private static Outlook outlook(String json) {
    return OutlookJson.decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  private static Spec spec(String more) {
    return SpecFile.parse(
            "spec",
            "{learner: x, items: [a, é], set: {total: 9}, reward: {model: demand}" + more + "}")
        .resolve();
  }

  @Test
  void anOutlookComesBackWithAllThatItSaid() {
    Outlook read =
        outlook(
            "{'time': 86400000, 'until': '2026-12', 'total': 2, 'min': [1, null], 'max': {'a': 0,"
                + " 'b': null}, 'round': null, 'features': {'sun': true, 'sale': {'a': false}, 'x':"
                + " null}}");
    String written = new String(OutlookJson.encode(read), UTF_8).replace('"', '\'');
    assertThat(written)
        .isEqualTo(
            "{'time':'86400000','until':'2026-12','total':2.0,'min':[1.0,null],'max':{'a':0.0},'features':{'sun':1.0,'sale':{'a':0.0}}}");
    assertThat(OutlookJson.encode(outlook(written))).isEqualTo(OutlookJson.encode(read));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'maxx': 1}                  | no field 'maxx'. Did you mean 'max'?
          {'time': '27/12/2026'}       | 'time' is '27/12/2026', which is not a time
          {'until': true}              | 'until' is 'true', which is not a time
          {'round': 1.5}               | 'round' must be a whole number
          {'total': '3'}               | 'total' is '3'. It must be a number
          {'total': NaN}               | It must be from 0 to 1e30
          {'max': {'a': -1}}           | 'max' of 'a' is -1
          {'max': true}                | 'max' is 'true'. It must be a number
          {'min': [3]}                 | array of one entry
          {'features': ['sun']}        | 'features' must be a map
          {'features': {'sun': 'yes'}} | feature 'sun' is 'yes'
          [{}]                         | not a JSON object
          """)
  void aMistakeIsNamed(String json, String message) {
    assertThatThrownBy(() -> outlook(json))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNumberThatJsonWouldLoseIsNotWritten() {
    Amounts max = Amounts.byName(Map.of("a", Double.NaN));
    assertThatThrownBy(
            () -> OutlookJson.encode(new Outlook(null, null, null, null, null, max, Map.of())))
        .hasMessageContaining("'max' of 'a'");
  }

  @Test
  void aForecastIsTheSameInEveryFormatAndIsAudited() {
    Learner learner = Learner.inMemory(spec(", algorithm: {block: 1}, forecast: {}"), "x", null);
    for (int round = 1; round <= 20; round++) {
      learner.accept(Event.of(round % 3 == 0 ? 8 : 2, 3), 0);
      String next = "{'round': %d, 'features': {'sale': %b}}".formatted(round + 1, round % 3 == 2);
      learner.accept(new Input.NewOutlook(outlook(next)), 0);
    }
    Decision decision = learner.decision();
    PublishedDecision published = PublishedDecision.of(decision);
    assertThat(published.expected().get("a").effects()).containsKey("sale");
    byte[] avro = AvroDecisions.encode(decision);
    assertThat(avro).isEqualTo(AvroSchema.DECISION.encode(Records.fields(published)));
    assertThat(PublishedDecision.decode(avro)).isEqualTo(published);
    assertThat(PublishedDecision.decode(Records.jsonBytes(published))).isEqualTo(published);

    String mean = "\"mean\":" + Records.json(published.expected().get("a").mean());
    PublishedDecision altered =
        PublishedDecision.decode(
            Records.json(published).replace(mean, "\"mean\":0").getBytes(UTF_8));
    assertThat(altered.digest()).isNotEqualTo(published.digest());
    assertThat(altered.difference(published)).startsWith("expected of 'a' was published as");
  }

  /** A first decision with these later fields. */
  private static Decision with(
      List<Expected> expected, Pacing pace, List<List<CurvePoint>> curves) {
    Decision first = Learner.inMemory(spec(""), "x", null).decision();
    return new Decision(
        "x",
        1,
        1,
        first.items(),
        first.amounts(),
        first.base(),
        first.proposed(),
        null,
        first.explanation(),
        List.of(),
        Reason.REPORT,
        0,
        0,
        86_400_000L,
        expected,
        pace,
        curves);
  }

  @Test
  void paceAndCurvesAreTheSameInEveryFormatAndAreAudited() {
    Pacing pace = new Pacing(0, 604_800_000, 70, 12.5, 57.5, 9, 0, true);
    List<List<CurvePoint>> curves =
        List.of(List.of(new CurvePoint(0, 0, 0, 0), new CurvePoint(4, 9, 7.5, 11)), List.of());
    for (Decision decision :
        List.of(
            with(null, pace, null),
            with(List.of(), null, List.of()),
            with(List.of(), pace, curves))) {
      PublishedDecision published = PublishedDecision.of(decision);
      byte[] avro = AvroDecisions.encode(decision);
      assertThat(avro).isEqualTo(AvroSchema.DECISION.encode(Records.fields(published)));
      assertThat(PublishedDecision.decode(avro)).isEqualTo(published);
      assertThat(PublishedDecision.decode(Records.jsonBytes(published))).isEqualTo(published);
    }

    PublishedDecision published = PublishedDecision.of(with(null, pace, curves));
    String json = Records.json(published);
    Map.of(
            "pace of 'spent'",
            json.replace("12.5", "13"),
            "pace of 'will_be_used'",
            json.replace("\"will_be_used\":true", "\"will_be_used\":false"),
            "curves of 'a'",
            json.replace("7.5,\"high", "8,\"high"))
        .forEach(
            (field, text) -> {
              PublishedDecision altered = PublishedDecision.decode(text.getBytes(UTF_8));
              assertThat(altered.digest()).isNotEqualTo(published.digest());
              assertThat(altered.difference(published)).startsWith(field + " was published as");
            });
  }

  @Test
  void onlyASpecWithAForecastOrPaceNeedsTheSecondVersion() {
    Learner plain = Learner.inMemory(spec(""), "x", null);
    plain.accept(new Input.NewOutlook(outlook("{'total': 3}")), 0);
    assertThat(AvroSchema.DECISION.writerOf(AvroDecisions.encode(plain.decision())).file())
        .isEqualTo("Decision.avsc");

    RecordSerdes serdes =
        new RecordSerdes(
            Format.AVRO,
            new Registry() {
              @Override
              public int idOf(String subject, Schema schema) {
                if (schema.getField("expected") != null) {
                  throw new InvalidInputException("not registered");
                }
                return 1;
              }

              @Override
              public Schema schemaOf(SchemaId id) {
                throw new AssertionError("nothing is read");
              }
            });
    serdes.prepare("t", AvroSchema.DECISION);
    serdes.checkWritable("t", plain.spec());
    for (String key : List.of("forecast: {}", "pace: {total: 50, per: week}")) {
      Spec extended = spec(", algorithm: {every: day}, " + key);
      assertThatThrownBy(() -> serdes.checkWritable("t", extended))
          .hasMessageContainingAll("t-value", "Decision.v2.avsc");
    }
  }
}

package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceSectionTest {
  private static final String STOCK =
      """
      learner: stock
      items: [a, b]
      set: {total: 300}
      reward: {model: demand}
      algorithm: {every: day, timezone: Europe/Paris}
      log: {time: soldAt, learner: product.sku, item: store.id, value: quantity}
      """;

  private static SpecFile stock(String more) {
    return SpecFile.parse("stock.yaml", STOCK + more);
  }

  @Test
  void feedbackInheritsTheLogAndOutlooksOnlyItsZone() {
    SpecFile spec =
        stock(
            """
            source:
              - {topic: sales, start: earliest, where: {status: paid, till: {kind: [1, 2]}}}
              - {topic: web, start: 2026-01-31, log: {value: units}}
              - {topic: calendar, kind: outlooks, log: {time: day, item: store, max: room}}
            template: {max_items: 70, retire_after: 90d}
            """);
    List<Source> sources = spec.sources();

    assertThat(sources.get(0).start()).isEqualTo(Source.Start.EARLIEST);
    assertThat(sources.get(0).where())
        .isEqualTo(Map.of("status", List.of("paid"), "till.kind", List.of("1", "2")));
    assertThat(sources.get(1).start().time()).isEqualTo(Instant.parse("2026-01-30T23:00:00Z"));
    assertThat(sources.get(1).log().value()).isEqualTo("units");
    assertThat(sources.get(1).log().item()).isEqualTo("store.id");
    assertThat(sources.get(2).start()).isEqualTo(Source.Start.LATEST);
    assertThat(sources.get(2).log().learner()).isNull();
    assertThat(sources.get(2).log().timezone()).isEqualTo(ZoneId.of("Europe/Paris"));
    assertThat(spec.templateLimits())
        .isEqualTo(new TemplateLimits(10_000, 70, Duration.ofDays(90)));
    assertThat(spec.toJson()).isEqualTo(stock("").toJson());
    assertThat(new Template(spec).specOf("milk").resolve().learner()).isEqualTo("stock.milk");
  }

  @Test
  void aLoneSourcesLogIsTheSpecs() {
    assertThat(stock("source: {topic: sales, log: {value: units}}").log().value())
        .isEqualTo("units");
  }

  @Test
  void aSpecThatIsSentMayNameNoSource() {
    assertThatThrownBy(stock("source: {topic: sales}")::refusingSources)
        .hasMessageStartingWith("stock.yaml:7: source:")
        .hasMessageContaining("pobga serve");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          source: sales | has keys and values
          source: [] | 1 to 20 sources
          source: {start: earliest} | source.topic: missing
          source: {topic: 'a, b'} | not a topic's name
          source: {topic: a, kind: outlook} | outlooks
          source: {topic: a, start: yesterday} | latest, earliest or a time
          source: {topic: a, where: {status: []}} | no values
          source: {topic: a, kind: outlooks} | total, min, max or features
          source: {topic: a, kind: outlooks, log: {value: x}} | source.log.value: unknown key
          source: [{topic: a}, {topic: a}] | an earlier source
          source: [{topic: a}, {topic: b, log: {censored: true}}] | holds for every source
          template: {max_items: 5} | Add 'source'
          """)
  void mistakesAreNamed(String more, String message) {
    assertThatThrownBy(() -> stock(more))
        .hasMessageStartingWith("stock.yaml:7: ")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1.00, true",
    "1e3, 1000, true",
    "True, true, true",
    "007, 7, false",
    "paid, Paid, false",
    "'', , true",
    "paid, , false"
  })
  void whereComparesTextButKnowsNumbers(String wanted, @Nullable String found, boolean accepted) {
    assertThat(
            new Where(Map.of("x", List.of(wanted))).accepts(new @Nullable String[] {"y", found}, 1))
        .isEqualTo(accepted);
  }
}

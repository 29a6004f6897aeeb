package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WorkLimitsTest {
  private static String list(int count, IntFunction<String> each) {
    return IntStream.range(0, count).mapToObj(each).collect(Collectors.joining(", "));
  }

  private static SpecFile spec(int items, String set, String rest) {
    return SpecFile.parse(
        "spec",
        "learner: x\nitems: [%s]\nset: {%s}\nreward: {model: demand}\n%s"
            .formatted(list(items, i -> "i" + i), set, rest));
  }

  private static String polytope(int rows) {
    return "kind: polytope, constraints: [%s]"
        .formatted(list(rows, c -> "{weights: %d, max: 100}".formatted(c + 1)));
  }

  static Stream<Arguments> tooHeavy() {
    String crossing = "total: 9, groups: [{items: [i0, i1], max: 1}, {items: [i1, i2], max: 1}]";
    return Stream.of(
        Arguments.of(spec(10_000, polytope(2), ""), "10,000 items and 2 constraints"),
        Arguments.of(spec(158, polytope(158), ""), "158 items and 158 constraints"),
        Arguments.of(
            spec(400, "kind: polytope, constraints: [{weights: -1, min: -9}]", ""),
            "give each item a max"),
        Arguments.of(spec(5000, crossing, ""), "5,000 items and 3 constraints"),
        Arguments.of(spec(300, polytope(10) + ", unit: 1", ""), "'unit' and 'min_if_used'"),
        Arguments.of(spec(200, polytope(1), "algorithm: {projection: exact}"), "projection: cuts"),
        Arguments.of(spec(30, polytope(10), "algorithm: {projection: paper}"), "max_calls to 1086"),
        Arguments.of(spec(30, polytope(10), "forecast: {lead: 100}"), "Set forecast.lead to"),
        Arguments.of(
            spec(2000, "total: 9", "feedback: rewards\nforecast: {lead: 100}"),
            "Set forecast.lead to"),
        Arguments.of(
            spec(2, "total: 9", "network: {agents: 316, topology: complete}"), "2,500 edges"),
        Arguments.of(spec(5000, "total: 9", "network: {agents: 100}"), "50 edges"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("tooHeavy")
  void aNewSpecIsRefusedWithItsCure(SpecFile spec, String message) {
    assertThatThrownBy(() -> spec.resolveNew(warning -> {}))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aStoredSpecIsNotHeldToTheLimits() {
    assertThat(
            spec(30, polytope(10), "algorithm: {projection: paper}")
                .resolve()
                .algorithm()
                .maxCalls())
        .isEqualTo(4166);
  }

  @Test
  void budgetsKeepTheirStatedLimits() {
    for (SpecFile spec :
        List.of(
            spec(10_000, "total: 9", "algorithm: {projection: paper}"),
            spec(2000, "total: 9", "forecast: {lead: 100}"),
            spec(2000, "total: 9", "feedback: rewards\nforecast: {}"),
            spec(100, "total: 9", "feedback: totals"),
            spec(100, "total: 9", "network: {agents: 1000}"))) {
      assertThat(spec.resolveNew(warning -> {}).learner()).isEqualTo("x");
    }
  }

  @Test
  void anOutlookMaySpanManyRoundsButNotLeadToManyDifferentPolytopes() {
    Learner learner =
        Learner.inMemory(spec(30, polytope(20), "algorithm: {every: day}").resolve(), "x", null);
    IntFunction<Amounts> caps = day -> Amounts.inOrder(Vectors.filled(30, day));
    Outlook span =
        new Outlook(
            "1970-01-02",
            "1972-09-01",
            null,
            null,
            Amounts.inOrder(new double[30]),
            null,
            Map.of());
    learner.accept(new Input.NewOutlook(span), 0);
    assertThat(learner.outlooksWaiting()).isEqualTo(974);
    for (int day = 1; day < 900; day += 2) {
      learner.accept(
          new Input.NewOutlook(
              new Outlook(
                  LocalDate.ofEpochDay(day).toString(),
                  null,
                  null,
                  null,
                  null,
                  caps.apply(day),
                  Map.of())),
          0);
    }
    assertThatThrownBy(() -> learner.accept(new Input.NewOutlook(span), 0))
        .hasMessageContaining("fewer rounds at a time");
  }
}

package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetKindsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kind: polytope, constraints: [{name: lo, weights: {a: 1}, min: 3}, {name: fine, weights: {b: 1}, max: 9}, {name: hi, weights: {a: 1, b: 1}, max: 2}] | keeps 'lo', 'hi' together
          kind: polytope, max: 1, constraints: [{name: lo, weights: {a: 1}, min: 3}] | keeps 'lo', so the set is empty
          kind: polytope, constraints: [{weights: {a: 1, b: -1}, max: 3}, {weights: {a: 1}, max: 9}] | nothing limits 'b'
          kind: polytope, max: 1, constraints: [{name: idle, weights: {a: 1}}] | constraint 'idle' needs
          kind: polytope, max: 9, unit: 2, constraints: [{weights: {a: 1, b: 1}, min: 3, max: 3}] | set.unit: no plan was found that keeps 'unit'
          total: 9, min_if_used: 5, max: {b: 4}                             | set.min_if_used: 'b' needs 5, which is above its max 4
          total: 9, min_if_used: 5, min: 1                                  | set.min_if_used: an item that has a min is always used
          total: 9, min_if_used: 5, groups: [{items: [a], min: 1}, {items: [b], min: 1}] | no plan was found that keeps 'min_if_used'
          total: 9, groups: [{items: [a], min: 3, max: 2}]                  | min: is above the group's max
          total: 9, groups: [{name: g, items: [a], min: 10}]                | keeps 'g', 'total' together
          total: 9, unit: 2, max: {a: 1.5}, groups: [{items: [a], min: 1}]  | set.unit: leaves the items no room
          total: 9, unit: {c: 1}                                            | 'c' is not an item
          kind: flow, source: s, sink: t, total: 5, unit: 2, edges: [{item: a, from: s, to: t}, {item: b, from: s, to: t}] | set.total: is not a whole number of units
          kind: polytope, max: 1, total: 1                                  | set.total: unknown key
          kind: polytope, max: 1, constraints: limits.csv                   | only in a spec file
          kind: polytop                                                     | Did you mean 'polytope'?
          kind: assignment, pairs: [{item: a, row: r, column: c}]           | item 'b' is not among the pairs
          kind: assignment, pairs: [{item: a, row: r, column: c}, {item: b, row: r, column: d}], row_max: {q: 1} | 'q' is not a row
          kind: flow, source: s, sink: t, total: 1, edges: [{item: a, from: s, to: t}, {item: b, from: t, to: s}] | a cycle through 't', 's'
          kind: flow, source: s, sink: t, total: 5, edges: [{item: a, from: s, to: m}, {item: b, from: m, to: t, max: 2}] | can carry only 2 of the total of 5
          kind: flow, source: s, sink: t, total: 5, edges: [{item: a, from: s, to: m}, {item: b, from: t, to: m}] | no path with room
          kind: flow, source: z, sink: t, total: 5, edges: [{item: a, from: s, to: t}, {item: b, from: s, to: t}] | 'z' is not an end of any edge
          """)
  void aBadSetIsRefusedByName(String set, String message) {
    assertThatThrownBy(
            () -> SpecFile.parse("s", "{learner: x, items: [a, b], set: {" + set + "}}").resolve())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void crossingGroupsAreRefusedIfNoPlanKeepsThem() {
    SpecFile spec =
        SpecFile.parse(
            "s",
            "{learner: x, items: [a, b, c], set: {total: 9, groups: [{name: l, items: [a, b], max:"
                + " 3}, {name: r, items: [b, c], max: 3}]}}");
    assertThat(spec.resolve().set().reach()).isCloseTo(6, within(1e-9));
    assertThatThrownBy(() -> spec.with("set.min", "2").resolve())
        .hasMessageContaining("keeps 'l', so the set is empty");
  }

  @Test
  void aSetWithoutItsFloorWarnsThatTheGuaranteeIsOff() {
    List<String> warnings = new ArrayList<>();
    SpecFile.parse(
            "s",
            "{learner: x, set: {kind: flow, source: s, sink: t, total: 1, edges: [{from: s, to:"
                + " t}]}, algorithm: {schedule: fixed, eta: 1, epsilon: 0.01}}")
        .resolve(warnings::add);
    assertThat(warnings).singleElement().asString().contains("guarantee is off");
  }

  private SpecFile withFile(String set, String csv) throws IOException {
    Files.writeString(directory.resolve("list.csv"), csv);
    return SpecFile.read(
        Files.writeString(
            directory.resolve("spec.yaml"), "{learner: x, items: [007, b], set: {" + set + "}}"));
  }

  @Test
  void listsInFilesAreInlined() throws IOException {
    String polytope = "kind: polytope, constraints: ";
    String inline =
        withFile(polytope + "[{name: oven, max: 4.5, weights: {007: 1.5, b: 2}}]", "").toJson();
    assertThat(withFile(polytope + "list.csv", "name,min,max,007,b\noven,,4.5,1.5,2\n").toJson())
        .isEqualTo(inline);
    assertThat(
            withFile(
                    polytope + "list.csv",
                    String.join(
                        "\r\n",
                        "\ufeffsep=;",
                        "Limits, spring;;",
                        "Name; Max ;007;b",
                        "",
                        "oven;4,5;1,5;2",
                        ";;;",
                        ""))
                .toJson())
        .isEqualTo(inline);

    String flow = "kind: flow, source: 01, sink: 2, total: 1, edges: list.csv";
    Spec applied =
        SpecFile.parse(
                "s", withFile(flow, "item\tfrom\tto\tmax\n007\t01\t2\t0.25\nb\t01\t2\n").toJson())
            .resolve();
    assertThat(applied.set().upper()).containsExactly(0.25, 1);
    assertThatThrownBy(
            () -> withFile(flow, "item,from,to,max\n007,01,2,1\nb,01,2,lots\n").resolve())
        .hasMessageContaining("list.csv:3: set.edges.max");
    assertThatThrownBy(() -> withFile(flow.replace("list", "absent"), ""))
        .hasMessageContainingAll("set.edges", "absent.csv: no such file");
  }
}

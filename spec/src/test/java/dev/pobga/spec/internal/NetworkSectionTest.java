package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkSectionTest {
  private static SpecFile spec(String network) {
    return SpecFile.parse(
        "s",
        "learner: x\nitems: [i]\nset: {total: 1}\nalgorithm: {max_wait: 1s}\nnetwork: {"
            + network
            + "}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          agents: [a, b, c, d], edges: [[a, b], [c, d]]       | no path leads from agent 'a' to 'c', 'd'
          agents: [a, b], edges: [[a, a]]                     | agent 'a' has an edge to itself
          agents: [north, south], edges: [[north, soth]]      | Did you mean 'south'?
          agents: [a, b], weights: [[0, 1], [1, 0]]           | agents 'a' would only swap states with 'b'
          agents: [a, b], weights: [[1, 0], [0, 1]]           | no path leads
          agents: [a, b], weights: [[0.5, 0.5], [0.4, 0.6]]   | agents 'a' and 'b' weigh each other 0.5 and 0.4
          agents: [a, b], weights: [[0.5, 0.4], [0.4, 0.6]]   | the weights of agent 'a' sum to 0.9
          agents: [a, b], weights: [[1.5, -0.5], [-0.5, 1.5]] | the weights of agents 'a' and 'b'
          agents: [a, b], weights: [[1]]                      | a row for each of the 2 agents
          agents: 3, topology: star, weights: [[0.5, 0.25, 0.25], [0.25, 0.5, 0.25], [0.25, 0.25, 0.5]] | agents '2' and '3' have a weight but no edge
          agents: [a, a]                                      | 'a' is listed twice
          agents: [a@b]                                       | cannot hold '@'
          agents: 1001                                        | from 1 to 1000
          agents: 1000, topology: complete                    | 50,000 edges
          agents: 2, remote: {3: other}                       | '3' is not an agent
          agents: 2, mode: sync                               | algorithm.max_wait: in sync mode
          """)
  void aBadNetworkIsRefusedWithItsAgentsNamed(String network, String message) {
    assertThatThrownBy(() -> spec(network).resolve())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void deploymentsAgreeHoweverTheyListTheGraph() {
    Spec here =
        SpecFile.parse(
                "s",
                spec("agents: [01, b, c], edges: [[01, b], [b, c]], remote: {c: 007}").toJson())
            .resolve();
    Spec there =
        spec("agents: [c, b, 01], edges: [{from: c, to: b}, [b, 01]], remote: {01: p, b: p}")
            .resolve();
    assertThat(here.localKeys()).containsExactly("x@01", "x@b");
    assertThat(here.network().remote()).containsExactly(entry("c", "007"));
    assertThat(here.network().terms())
        .isEqualTo(there.network().terms())
        .isNotEqualTo(spec("agents: [01, b, c]").resolve().network().terms());
  }
}

package dev.pobga.core.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.set.RandomBudgets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphTest {
  private static Graph of(GraphShape shape, int agents) {
    return Graph.metropolis(RandomBudgets.items(agents), shape.edges(agents));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 8, 100})
  void betaMatchesTheKnownEigenvalues(int n) {
    assertThat(of(GraphShape.RING, n).beta())
        .isCloseTo((1 + 2 * Math.cos(2 * Math.PI / n)) / 3, within(1e-9));
    assertThat(of(GraphShape.COMPLETE, n).beta()).isCloseTo(0, within(1e-9));
    assertThat(of(GraphShape.STAR, n).beta()).isCloseTo(1 - 1.0 / n, within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(GraphShape.class)
  void everyShapeMixesAtEverySize(GraphShape shape) {
    for (int n = 1; n < 20; n++) {
      assertThat(of(shape, n).beta()).isLessThan(0.99);
    }
  }

  @Test
  void aGridWeighsByTheLargerDegree() {
    assertThat(of(GraphShape.GRID, 9).neighbours("i1"))
        .containsExactly(entry("i0", 0.25), entry("i2", 0.25), entry("i4", 0.2));
  }
}

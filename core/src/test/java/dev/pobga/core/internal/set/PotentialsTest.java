package dev.pobga.core.internal.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.GraphPolyhedra.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The network simplex, which shares no code with the potentials, checks their answers. */
class PotentialsTest {
  private static final int SETS = 300;

  /** Graphs with floors, closed and parallel edges, dead ends and tied caps, in any units. */
  private static Polyhedron draw(Random random) {
    while (true) {
      double unit = Math.pow(10, random.nextInt(-9, 10));
      boolean whole = random.nextBoolean();
      boolean isFlow = random.nextBoolean();
      int nodes = random.nextInt(2, random.nextInt(8) == 0 ? 60 : 12);
      List<Edge> edges = new ArrayList<>();
      for (int n = random.nextInt(1, 6 * nodes); n > 0; n--) {
        int from = random.nextInt(nodes);
        int to = isFlow ? from + 1 + random.nextInt(3) : random.nextInt(nodes);
        double max = random.nextInt(4) == 0 ? Double.POSITIVE_INFINITY : cap(random, whole) * unit;
        double min = random.nextInt(20) == 0 ? Math.min(max, 0.1 * unit) : 0;
        edges.add(new Edge("n" + from, "n" + to, min, max));
      }
      Items items = new Items(IntStream.range(0, edges.size()).mapToObj(i -> "e" + i).toList());
      Items tails = ends(edges, Edge::from);
      Items heads = ends(edges, Edge::to);
      String source = "n" + random.nextInt(2);
      String sink = "n" + nodes;
      try {
        if (!isFlow) {
          double[] rowMax = new double[tails.size()];
          double[] columnMax = new double[heads.size()];
          Arrays.setAll(rowMax, r -> cap(random, whole) * unit);
          Arrays.setAll(columnMax, c -> cap(random, whole) * unit);
          return GraphPolyhedra.assignment(items, edges, tails, rowMax, heads, columnMax)
              .withPotentials();
        }
        if (tails.indexOf(source) >= 0 && heads.indexOf(sink) >= 0) {
          double total = (1 + cap(random, whole)) * unit;
          return GraphPolyhedra.flow(items, edges, source, sink, total, random.nextBoolean())
              .withPotentials();
        }
      } catch (InvalidInputException empty) {
        // Another is drawn.
      }
    }
  }

  private static double cap(Random random, boolean whole) {
    return whole ? random.nextInt(4) : Math.exp(random.nextGaussian());
  }

  private static Items ends(List<Edge> edges, Function<Edge, String> end) {
    return new Items(edges.stream().map(end).distinct().toList());
  }

  private static double[] metric(Random random, Polyhedron set) {
    return random.doubles(set.dimension(), -3, 3).map(Math::exp).toArray();
  }

  /** A step of up to a few times the largest arc. Wilder ones have a test of their own. */
  private static double[] stepFrom(double[] x, Random random, double size, double[] metric) {
    double length = size * Math.pow(10, random.nextDouble(-3, -0.5));
    return IntStream.range(0, x.length)
        .mapToDouble(i -> x[i] + length * metric[i] * (0.5 + random.nextGaussian()))
        .toArray();
  }

  private static double[] normal(double[] from, double[] to, double[] metric) {
    return IntStream.range(0, to.length).mapToDouble(i -> (to[i] - from[i]) / metric[i]).toArray();
  }

  @Test
  void noMemberIsNearerThanTheExactProjectionColdOrWarm() {
    for (int seed = 0; seed < SETS; seed++) {
      Random random = new Random(seed);
      Polyhedron set = draw(random);
      double size = Vectors.maxAbs(set.upper());
      Potentials potentials = set.potentials();
      double[] x = set.even();
      for (int n = 0; n < 5; n++) {
        double[] metric = metric(random, set);
        double[] y = stepFrom(x, random, size, metric);
        potentials.project(y, metric, x);
        assertThat(set.contains(x, 1e-9)).as("seed %d", seed).isTrue();
        assertThat(set.gap(normal(x, y, metric), x))
            .as("seed %d", seed)
            .isLessThanOrEqualTo(1e-6 * size * size);
      }
    }
  }

  @Test
  void lemmaOneHoldsButForTheClosenessOfTheFewThatAreCutShort() {
    int cutShort = 0;
    for (int seed = 0; seed < SETS; seed++) {
      Random random = new Random(seed);
      Polyhedron set = draw(random);
      double size = Vectors.maxAbs(set.upper());
      Potentials potentials = set.potentials();
      double[] x = set.even();
      double[] y = x;
      for (int n = 0; n < 8; n++) {
        double[] metric = metric(random, set);
        double[] before = stepFrom(y, random, size, metric);
        double tolerance = 0.01 * Vectors.squaredDistance(y, before, metric);
        int maxSteps = n % 2 == 0 ? 50 : 1;
        y = before.clone();
        int steps = potentials.approach(x, y, metric, tolerance, maxSteps);
        assertThat(steps).isBetween(1, maxSteps);
        cutShort += maxSteps > 1 && steps == maxSteps ? 1 : 0;
        assertThat(set.contains(x, 1e-9)).as("x is feasible, seed %d", seed).isTrue();
        if (steps < maxSteps) {
          assertThat(Vectors.squaredDistance(x, y, metric))
              .as("x is near y, seed %d", seed)
              .isLessThanOrEqualTo(tolerance);
        }
        double[] worst = new double[x.length];
        set.maximise(normal(y, before, metric), worst);
        assertThat(Vectors.squaredDistance(y, worst, metric))
            .as("y is no further, seed %d", seed)
            .isLessThanOrEqualTo(
                Vectors.squaredDistance(before, worst, metric) + 1e-9 * size * size);
      }
    }
    assertThat(cutShort).as("of %d with 50 steps", 4 * SETS).isLessThan(4 * SETS / 50);
  }

  @Test
  void aWildStepGivesAMemberAndSpoilsNoLaterProjection() {
    for (int seed = 0; seed < SETS; seed++) {
      Random random = new Random(seed);
      Polyhedron set = draw(random);
      double size = Vectors.maxAbs(set.upper());
      double[] metric = metric(random, set);
      Potentials potentials = set.potentials();
      double[] x = set.even();
      for (double wild : new double[] {1e4, 1e12, 1e200}) {
        potentials.project(stepFrom(x, random, wild * size, metric), metric, x);
        assertThat(set.contains(x, 1e-9)).as("seed %d", seed).isTrue();
        potentials.approach(x, stepFrom(x, random, wild * size, metric), metric, 0, 50);
        assertThat(set.contains(x, 1e-9)).as("seed %d", seed).isTrue();
        double[] y = stepFrom(x, random, size, metric);
        double tolerance = 0.01 * Vectors.squaredDistance(x, y, metric);
        potentials.approach(x, y, metric, tolerance, 50);
        assertThat(Vectors.squaredDistance(x, y, metric))
            .as("seed %d", seed)
            .isLessThanOrEqualTo(tolerance);
      }
    }
  }

  private static Polyhedron twoRoutes(double directMax) {
    List<Edge> edges =
        List.of(
            new Edge("s", "t", directMax),
            new Edge("s", "a", Double.POSITIVE_INFINITY),
            new Edge("a", "t", 4));
    return GraphPolyhedra.flow(new Items(List.of("st", "sa", "at")), edges, "s", "t", 10, true)
        .withPotentials();
  }

  @Test
  void moreOfAFlowsTotalEarnsWhatTheRoutesWithRoomEarn() {
    double[] slopes = {2, 3, 4};
    assertThat(twoRoutes(9).worth(new double[] {6, 4, 4}, slopes)).isCloseTo(2, within(1e-9));
    assertThat(twoRoutes(7).worth(new double[] {7, 3, 3}, slopes)).isCloseTo(7, within(1e-9));
    assertThat(twoRoutes(6).worth(new double[] {6, 4, 4}, slopes)).isZero();
  }
}

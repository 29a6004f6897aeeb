package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({"demand, exact", "demand, cuts", "saturation, exact", "saturation, cuts"})
  void centsAndMillionsGiveTheSameShares(String model, String projection) {
    for (int seed = 0; seed < 10; seed++) {
      TestLearner cents = play(model, projection, 100, seed);
      TestLearner millions = play(model, projection, 1e-6, seed);
      assertThat(earned(cents) / 100).isCloseTo(earned(millions) / 1e-6, withinPercentage(0.1));
      for (int i = 0; i < 3; i++) {
        assertThat(cents.plan()[i] / 100 / 30)
            .isCloseTo(millions.plan()[i] / 1e-6 / 30, within(1e-3));
      }
    }
  }

  private static double earned(TestLearner tested) {
    return tested.closed.stream().mapToDouble(ClosedBlock::earned).sum();
  }

  private static TestLearner play(String model, String projection, double unit, int seed) {
    String scale = model.equals("demand") ? "" : ", scale: " + 8 * unit;
    TestLearner tested =
        new TestLearner(
            "items: [a, b, c]; set: {total: %s, min: {c: %s}}; reward: {model: %s%s}; algorithm: {projection: %s}"
                .formatted(30 * unit, 2 * unit, model, scale, projection));
    Random random = new Random(seed);
    for (int n = 0; n < 500; n++) {
      tested.feed(unit * random.nextInt(40), unit * random.nextInt(20), unit * random.nextInt(12));
    }
    return tested;
  }
}

package dev.pobga.core.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RepeatedSumTest {
  @Test
  void roundsAsOneAdditionAtATimeDoes() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      double start = trial % 5 == 0 ? 0 : Math.scalb(random.nextDouble(), random.nextInt(20));
      double term = Math.scalb(random.nextDouble(), 5 - random.nextInt(60));
      check(start, term, random.nextInt(300));
      check(-start, term, random.nextInt(300));
    }
  }

  @Test
  void roundsTiesAlikeOnBothSidesOfAPowerOfTwo() {
    for (double power : new double[] {1, Double.MIN_NORMAL, 0x1p1023}) {
      double gap = Math.ulp(power) / 2;
      for (int below = 0; below < 40; below++) {
        for (int halves = 0; halves < 12; halves++) {
          check(power - below * gap, halves * gap / 2, 50);
          check(power - below * gap, halves * Double.MIN_VALUE, 50);
        }
      }
    }
    check(0, Double.MAX_VALUE / 20, 50);
  }

  private static void check(double start, double term, int times) {
    double sum = start;
    for (int n = 0; n < times; n++) {
      sum += term;
    }
    assertThat(RepeatedSum.of(start, term, times)).isEqualTo(sum);
  }
}

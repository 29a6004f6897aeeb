package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RestartTest {
  private static final String SET =
      "items: [a, b, c, d]; set: {total: 9, spend: exactly, min: {a: 1}, cost: {c: 2}, groups:"
          + " [{name: g, items: [b, c], max: 5}]}; ";

  static Stream<String> specs() {
    return Stream.of(
        "reward: {model: demand}; algorithm: {block: 3, max_wait: 2ms}",
        "reward: {model: saturation}; algorithm: {block: 2, boost: true, projection: exact,"
            + " late_blocks: 3}",
        "algorithm: {block: 4, projection: paper}",
        "feedback: rewards; algorithm: {block: 3}",
        "feedback: totals; algorithm: {block: 2, projection: exact}",
        "reward: {model: demand, censored: true}",
        "algorithm: {block: 2, schedule: fixed, eta: 0.1, epsilon: 0.01}",
        "reward: {model: saturation}; algorithm: {schedule: fixed, eta: 0.1, epsilon: 0.01,"
            + " projection: cuts}");
  }

  @ParameterizedTest
  @MethodSource("specs")
  void aRestartAfterAnyEventChangesNoBit(String rest) {
    TestLearner steady = play(SET + rest, false);
    TestLearner restarted = play(SET + rest, true);
    assertThat(steady.decisions).hasSizeGreaterThan(50);
    assertThat(restarted.transcript()).isEqualTo(steady.transcript());
    assertThat(restarted.closed)
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .isEqualTo(steady.closed);
    assertThat(restarted.learner.counts()).isEqualTo(steady.learner.counts());
  }

  private static TestLearner play(String spec, boolean restarts) {
    Random random = new Random(7);
    TestLearner tested = new TestLearner(spec);
    for (int n = 0; n < 400; n++) {
      double[] values = random.doubles(4, 0, n % 97 == 0 ? 1e4 : 5).toArray();
      long block = Math.max(1, tested.learner.block() - random.nextInt(6));
      tested.now += random.nextInt(3);
      tested.learner.accept(Input.TICK, tested.now);
      Event event =
          (spec.contains("totals") ? Event.ofTotal(values[0]) : Event.of(values))
              .withId("e" + random.nextInt(1000));
      tested.feed(
          n % 2 == 0
              ? event.withBlock(block)
              : event.withTime(Math.max(0, tested.now - random.nextInt(9))));
      if (restarts) {
        tested.restart();
      }
    }
    return tested;
  }
}

package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A learner that has just been restored has worked nothing out for its block, so takes no short
 * way.
 */
class UsualEventsTest {
  private static final String SET = "items: [a, b, c]; set: {total: 9, cost: {c: 2}}; ";
  private static final String[] NAMES = {"a", "b", "c"};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reward: {model: demand}; algorithm: {block: 20}",
        "reward: {model: saturation}; algorithm: {block: 20, start: {a: 5, b: 1, c: 1}}",
        "feedback: gradients; algorithm: {block: 20}",
        "feedback: rewards; algorithm: {block: 40}"
      })
  void whatIsWorkedOutOnceABlockChangesNoBit(String rest) {
    TestLearner steady = play(SET + rest, 67);
    TestLearner restarted = play(SET + rest, 1);
    assertThat(steady.decisions).hasSizeGreaterThan(25);
    assertThat(steady.transcript()).isEqualTo(restarted.transcript());
    assertThat(TestLearner.spell(steady.closed)).isEqualTo(TestLearner.spell(restarted.closed));
    assertThat(steady.learner.counts()).isEqualTo(restarted.learner.counts());
    assertThat(steady.learner.gain()).isEqualTo(restarted.learner.gain());
  }

  private static TestLearner play(String spec, int eventsARestart) {
    Random random = new Random(3);
    TestLearner tested = new TestLearner(spec);
    for (int n = 1; n <= 1000; n++) {
      double[] values = random.doubles(3, 0, 6).toArray();
      values[1] = n % 30 == 0 ? 400 : values[1];
      Event event = Event.of(values);
      tested.now++;
      tested.feed(
          switch (random.nextInt(20)) {
            case 0 -> event.withId("e" + random.nextInt(20));
            case 1 -> event.withBlock(Math.max(1, tested.learner.block() - random.nextInt(2)));
            case 2 -> event.withTime(Math.max(0, tested.now - random.nextInt(30)));
            case 3 -> event.named(NAMES).withRevision(1);
            case 4 -> event.named(new String[] {"c", "b", "a"});
            case 5 -> event.withSpent(Amounts.inOrder(new double[] {1, 2, 3}));
            default -> event;
          });
      if (n % 170 == 0) {
        tested.learner.accept(new Input.Pause(Map.of("a", 1.0, "b", 6.0, "c", 1.0)), tested.now);
      } else if (n % 170 == 45) {
        tested.learner.accept(new Input.Resume(), tested.now);
      }
      if (n % eventsARestart == 0) {
        tested.restart();
      } else if (n % 11 == 0) {
        tested.learner.save();
      }
    }
    return tested;
  }

  @Test
  void aBadEventAmongUsualOnesIsStillRefused() {
    TestLearner tested = new TestLearner(SET + "reward: {model: demand}; algorithm: {block: 20}");
    tested.repeat(3, 1, 2, 3);
    for (Event bad :
        new Event[] {
          Event.of(1, -2, 3),
          Event.of(1, Double.NaN, 3),
          Event.of(1, 2),
          Event.of(1, 2, 3).withBlock(2),
          Event.of(1, 2, 3).withRevision(2),
          Event.of(1, 2, 3).named(new String[] {"a", "b", "d"})
        }) {
      assertThatThrownBy(() -> tested.feed(bad)).isInstanceOf(InvalidInputException.class);
    }
    assertThat(tested.learner.counts().used()).isEqualTo(3);
  }
}

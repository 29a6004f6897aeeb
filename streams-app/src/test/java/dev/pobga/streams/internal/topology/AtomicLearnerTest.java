package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AtomicLearnerTest {
  private boolean fails;

  /** The plans of a learner that is never saved from outside, and fails once in some decisions. */
  private List<String> plans(String rest, int failEvery) {
    Spec spec =
        SpecFile.parse("spec", "{learner: x, items: [a, b], set: {total: 10}, " + rest + "}")
            .resolve();
    List<String> sent = new ArrayList<>();
    AtomicLearner learner =
        AtomicLearner.create(
            spec,
            "x",
            new Pages.InMemory(),
            later ->
                deciding -> {
                  String plan = deciding.block() + Arrays.toString(deciding.plan());
                  later.accept(() -> sent.add(plan));
                  if (fails) {
                    fails = false;
                    throw new IllegalStateException();
                  }
                },
            0,
            null);
    Random random = new Random(1);
    for (int k = 1; k <= 200; k++) {
      Event event = Event.of(9 * random.nextDouble(), 4 * random.nextDouble()).withId("e" + k);
      if (k % failEvery == 0) {
        fails = true;
        assertThatThrownBy(() -> learner.accept(event, 0, 10))
            .isInstanceOf(IllegalStateException.class);
      }
      assertThat(learner.accept(event, 0, 10)).isTrue();
    }
    return sent;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reward: {model: demand}, algorithm: {block: 3}",
        "reward: {model: demand}, forecast: {lead: 2}",
        "feedback: rewards"
      })
  void anInputThatFailsHalfWayLeavesNoTrace(String rest) {
    assertThat(plans(rest, 48)).hasSizeGreaterThan(60).isEqualTo(plans(rest, 1000));
  }
}

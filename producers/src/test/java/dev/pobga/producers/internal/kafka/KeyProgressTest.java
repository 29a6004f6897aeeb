package dev.pobga.producers.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.wire.Status;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeyProgressTest {
  private final KeyProgress events = new KeyProgress(Map.of("x", 5L));

  private static Status status(String state, long used, long held) {
    return Statuses.status(state, used, held, 0);
  }

  @Test
  void aSlowLearnerIsAwaitedUntilItHasUsedWhatWasReadThoughOthersSendMore() {
    events.note("x", status(Status.RUNNING, 1, 0), false);
    assertThat(events.isOver(true)).as("a status from before the rest was read").isFalse();
    assertThat(events.note("x", status(Status.RUNNING, 2, 8), true)).isTrue();
    assertThat(events.note("x", status(Status.RUNNING, 2, 20), true)).isFalse();
    assertThat(events.note("x", status(Status.RUNNING, 9, 20), true)).isTrue();
    assertThat(events.isOver(true)).isFalse();
    events.note("x", status(Status.RUNNING, 10, 30), true);
    assertThat(events.isOver(false)).isTrue();
    assertThat(events.unfinished()).isEmpty();
  }

  @Test
  void anEarlierStatusIsTrustedOnlyOnceALaterOneWouldHaveCome() {
    events.note("x", status(Status.RUNNING, 5, 0), false);
    assertThat(events.isOver(false)).isFalse();
    assertThat(events.isOver(true)).isTrue();
  }

  @Test
  void aLearnerThatIsSetAsideIsNamedAndNotAwaited() {
    events.note("x", status(Status.SET_ASIDE, 5, 3), true);
    assertThat(events.isOver(true)).isTrue();
    assertThat(events.unfinished().orElseThrow()).contains("'x' has yet to use 3");
  }

  @Test
  void aSpecIsAwaitedUntilItsLearnerHasStarted() {
    KeyProgress specs = new KeyProgress(Map.of("x", 0L));
    assertThat(specs.isOver(true)).isFalse();
    specs.note("x", status(Status.STARTING, 0, 1), true);
    assertThat(specs.isOver(true)).isFalse();
    specs.note("x", status(Status.RUNNING, 0, 0), true);
    assertThat(specs.isOver(true)).isTrue();
  }
}

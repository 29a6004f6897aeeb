package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CommitIntervalTest {
  private final CommitInterval pace = new CommitInterval(() -> 0, true);

  /** How long after a commit the next is asked for, with work in hand. */
  private long interval(Runnable meanwhile) {
    pace.working();
    assertThat(pace.takeCommit(1_000_000)).isTrue();
    pace.transactionEnded();
    pace.working();
    meanwhile.run();
    return LongStream.range(0, 5000)
        .filter(ms -> pace.takeCommit(1_000_000 + ms))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void keepingUpItCommitsEveryTenthOfASecond() {
    assertThat(interval(() -> {})).isEqualTo(100);
  }

  @Test
  void aBacklogStretchesThat() {
    assertThat(interval(() -> pace.behind(1200))).isEqualTo(600);
  }

  @Test
  void butNotWhileSomebodyWaits() {
    assertThat(
            interval(
                () -> {
                  pace.behind(60_000);
                  pace.awaited();
                }))
        .isEqualTo(100);
  }

  @Test
  void withNoWorkOrWithTheUsersOwnIntervalItNeverAsks() {
    assertThat(pace.takeCommit(1_000_000)).isFalse();
    CommitInterval users = new CommitInterval(() -> 0, false);
    users.working();
    assertThat(users.takeCommit(1_000_000)).isFalse();
  }
}

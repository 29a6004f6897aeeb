package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CommitIntervalTest {
  private final CommitInterval commitInterval = new CommitInterval(() -> 0, true);

  /** How long after a commit the next is asked for, with work in hand. */
  private long interval(Runnable meanwhile) {
    commitInterval.working();
    assertThat(commitInterval.takeCommit(1_000_000)).isTrue();
    commitInterval.transactionEnded();
    commitInterval.working();
    meanwhile.run();
    return LongStream.range(0, 5000)
        .filter(ms -> commitInterval.takeCommit(1_000_000 + ms))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void keepingUpItCommitsEveryTenthOfASecond() {
    assertThat(interval(() -> {})).isEqualTo(100);
  }

  @Test
  void aBacklogLengthensTheInterval() {
    assertThat(interval(() -> commitInterval.behind(1200))).isEqualTo(600);
  }

  @Test
  void aBacklogDoesNotLengthenItWhileSomebodyWaits() {
    assertThat(
            interval(
                () -> {
                  commitInterval.behind(60_000);
                  commitInterval.awaited();
                }))
        .isEqualTo(100);
  }

  @Test
  void aSlowCommitIsFollowedByAsMuchWork() {
    commitInterval.working();
    assertThat(commitInterval.takeCommit(1_000_000)).isTrue();
    commitInterval.transactionEnded();
    commitInterval.working();
    assertThat(
            LongStream.range(400, 5000)
                .filter(ms -> commitInterval.takeCommit(1_000_000 + ms))
                .findFirst())
        .hasValue(800);
  }

  @Test
  void learnersThatWaitForACommitGetOneWhateverTheUsersInterval() {
    AtomicLong nanos = new AtomicLong();
    CommitInterval users = new CommitInterval(nanos::get, false);
    users.working();
    nanos.set(Duration.ofSeconds(3).toNanos());
    users.decided();
    assertThat(users.isOverdue()).isTrue();
    assertThat(users.takeCommit(1_000_000)).isTrue();
    users.transactionEnded();
    assertThat(users.takeCommit(1_000_001)).isFalse();
  }

  @Test
  void withNoWorkOrWithTheUsersOwnIntervalItNeverAsks() {
    assertThat(commitInterval.takeCommit(1_000_000)).isFalse();
    CommitInterval users = new CommitInterval(() -> 0, false);
    users.working();
    assertThat(users.takeCommit(1_000_000)).isFalse();
  }
}

package dev.pobga.producers.internal.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class FailedSendsTest {
  private final FailedSends failures = new FailedSends();
  private final Exception cause = new IllegalStateException("too large");

  @Test
  void aFlushThrowsAFailureThatASendHasThrown() {
    failures.beforeSend();
    failures.add(cause);
    assertThatThrownBy(failures::beforeSend).hasCause(cause);
    failures.beforeSend();
    assertThatThrownBy(failures::afterFlush).hasCause(cause);
    failures.beforeSend();
    failures.afterFlush();
  }

  @Test
  void aFlushThrowsAFailureThatAnotherThreadsFlushHasThrown() {
    failures.beforeSend();
    failures.add(cause);
    assertThatThrownBy(CompletableFuture.runAsync(failures::afterFlush)::join).hasRootCause(cause);
    assertThatThrownBy(failures::afterFlush).hasCause(cause);
    CompletableFuture.runAsync(failures::afterFlush).join();
  }
}

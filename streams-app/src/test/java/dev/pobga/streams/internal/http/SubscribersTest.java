package dev.pobga.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class SubscribersTest {
  private final Subscribers subscribers = new Subscribers();
  private final List<Thread> threads = new ArrayList<>();

  private static Caller caller(String prefix) {
    return new Caller("a token", Caller.Scope.READ, prefix);
  }

  private void open(String prefix, int count) {
    Semaphore opened = new Semaphore(0);
    Runnable untilInterrupted =
        () -> {
          opened.release();
          assertThatThrownBy(new CountDownLatch(1)::await).isInstanceOf(InterruptedException.class);
        };
    for (int n = 0; n < count; n++) {
      Thread thread = new Thread(() -> subscribers.serve(caller(prefix), untilInterrupted));
      threads.add(thread);
      thread.start();
    }
    opened.acquireUninterruptibly(count);
  }

  @Test
  void theyAreBoundedAndAllEndWhenTheInstanceStops() throws InterruptedException {
    open("a", 20);
    assertThatThrownBy(() -> subscribers.serve(caller("a"), () -> {}))
        .hasMessageContaining("this prefix already have 20");
    open("", 30);
    assertThatThrownBy(() -> subscribers.serve(caller("b"), () -> {}))
        .hasMessageContaining("already serves 50");
    subscribers.close();
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(subscribers.count()).isZero();
  }
}

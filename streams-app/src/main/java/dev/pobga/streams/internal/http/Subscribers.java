package dev.pobga.streams.internal.http;

import dev.pobga.streams.internal.query.RequestFailure;
import java.util.HashMap;
import java.util.Map;

/** The requests that read the decisions topic. Each holds a thread and a consumer until it ends. */
final class Subscribers implements AutoCloseable {
  private static final int MOST = 50;

  /** So that no one team can take all the places. */
  private static final int MOST_A_PREFIX = 20;

  private final Map<Thread, Caller> open = new HashMap<>();
  private boolean closed;

  /** Does the work on this thread, which is interrupted if the instance stops meanwhile. */
  void serve(Caller caller, Runnable work) {
    enter(caller);
    try {
      work.run();
    } finally {
      leave();
    }
  }

  private synchronized void enter(Caller caller) {
    if (closed) {
      throw RequestFailure.notNow("this instance is stopping.");
    }
    if (open.size() >= MOST) {
      throw RequestFailure.notNow(
          "this instance already serves %d streams and tables of plans. Close one, or use another instance."
              .formatted(MOST));
    }
    if (!caller.seesAll()
        && open.values().stream().filter(each -> each.prefix().equals(caller.prefix())).count()
            >= MOST_A_PREFIX) {
      throw RequestFailure.notNow(
          "tokens with this prefix already have %d streams and tables of plans here. Close one, or use another instance."
              .formatted(MOST_A_PREFIX));
    }
    open.put(Thread.currentThread(), caller);
  }

  private synchronized void leave() {
    open.remove(Thread.currentThread());
    // The thread goes back to the server's pool.
    Thread.interrupted();
  }

  synchronized int count() {
    return open.size();
  }

  @Override
  public synchronized void close() {
    closed = true;
    open.keySet().forEach(Thread::interrupt);
  }
}

package dev.pobga.streams.internal.query;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;

/** How much longer a request may wait for Kafka. */
public final class RequestDeadline {
  private static final Duration USUAL = Duration.ofSeconds(5);
  private static final long PAUSE_NANOS = Duration.ofMillis(20).toNanos();

  private final long deadline;

  public RequestDeadline() {
    this(USUAL);
  }

  public RequestDeadline(Duration most) {
    deadline = System.nanoTime() + most.toNanos();
  }

  /** The result, or else a 503 that gives this reason. */
  public <T> T await(Future<T> result, String why) {
    try {
      return result.get(Math.max(0, deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
    } catch (java.util.concurrent.TimeoutException e) {
      throw RequestFailure.notNow(why);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException known
          ? known
          : new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw RequestFailure.notNow("this instance is stopping.");
    }
  }

  <T> T awaitKafka(Future<T> call) {
    return await(call, "Kafka has not answered.");
  }

  /** Whether the condition came to hold in time. */
  public boolean until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    return true;
  }
}

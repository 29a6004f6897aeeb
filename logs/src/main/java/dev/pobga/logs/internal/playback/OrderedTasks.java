package dev.pobga.logs.internal.playback;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;

/** Runs numbered tasks in parallel, and hands over their results in order. */
public final class OrderedTasks {
  /** How many tasks, for each thread, may be begun before the earliest one's result is taken. */
  private static final int AHEAD = 8;

  private record Job<T>(Future<T> result, CompletableFuture<Boolean> earlierTaken) {}

  private OrderedTasks() {}

  /**
   * Runs them all, or throws what the first to fail in order threw.
   *
   * @param bytesEach the memory that one task may need, so that many cores do not overfill a small
   *     heap
   * @param task takes its number, and something that waits until all earlier results are taken
   */
  public static <T> void run(
      int count,
      double bytesEach,
      BiFunction<Integer, Runnable, T> task,
      ObjIntConsumer<T> results) {
    Runtime runtime = Runtime.getRuntime();
    int threads =
        (int)
            Math.max(
                1,
                Math.min(runtime.availableProcessors(), (double) runtime.maxMemory() / bytesEach));
    ExecutorService pool = Executors.newFixedThreadPool(threads, OrderedTasks::daemon);
    Deque<Job<T>> jobs = new ArrayDeque<>();
    try {
      for (int taken = 0; taken < count; taken++) {
        while (jobs.size() < threads * AHEAD && taken + jobs.size() < count) {
          int number = taken + jobs.size();
          CompletableFuture<Boolean> earlierTaken = new CompletableFuture<>();
          jobs.add(
              new Job<>(pool.submit(() -> task.apply(number, earlierTaken::join)), earlierTaken));
        }
        Job<T> job = jobs.remove();
        job.earlierTaken().complete(true);
        results.accept(resultOf(job.result()), taken);
      }
    } finally {
      for (Job<T> job : jobs) {
        job.earlierTaken().cancel(false);
        // An interrupt would close the file that every task reads.
        job.result().cancel(false);
      }
      pool.shutdown();
    }
  }

  /** Starts one task on a thread of its own. */
  public static <T> Future<T> start(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    daemon(future).start();
    return future;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "pobga-tasks");
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for a task's result, or throws what it threw. */
  public static <T> T resultOf(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while tasks were running.", e);
    }
  }
}

package dev.pobga.cli.fuzz;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/**
 * What {@code .ci/fuzz} has Jazzer call. The first half of the time goes to the {@link Mutator}'s
 * inputs, and the second to Jazzer's own, which follow coverage. Findings are kept from Jazzer,
 * which would stop at a hang or a full heap.
 */
public final class Fuzzer {
  private static final Duration HANG = Duration.ofSeconds(10);

  private static final Set<String> findings = ConcurrentHashMap.newKeySet();
  private static final AtomicLong tried = new AtomicLong();
  private static final AtomicLong accepted = new AtomicLong();
  private static Target target;
  private static Path folder;
  private static long end;
  private static volatile byte[] current;
  private static final AtomicReference<Throwable> hang = new AtomicReference<>();

  private Fuzzer() {}

  /** Takes the target, the seconds, the seed, and the folder for the corpus and the findings. */
  public static void fuzzerInitialize(String[] args) throws IOException {
    target = Target.named(args[0]);
    folder = Path.of(args[3]);
    List<byte[]> seeds = target.seeds();
    for (int k = 0; k < seeds.size(); k++) {
      Files.write(folder.resolve("corpus").resolve("seed-" + k), seeds.get(k));
    }
    Thread fuzzing = Thread.currentThread();
    Thread watch =
        new Thread(
            () -> {
              while (fuzzing.isAlive()) {
                try {
                  stopHangs(fuzzing);
                } catch (OutOfMemoryError e) {
                  // An input has filled the heap, which the fuzzing thread reports.
                }
              }
            });
    watch.setDaemon(true);
    watch.start();
    long nanos = Duration.ofSeconds(Long.parseLong(args[1])).toNanos();
    end = System.nanoTime() + nanos;
    Mutator mutator = new Mutator(seeds, Long.parseLong(args[2]));
    while (end - System.nanoTime() > nanos / 2) {
      fuzzerTestOneInput(mutator.next());
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    tried.incrementAndGet();
    try {
      current = input;
      accepted.addAndGet(target.accepts(input) ? 1 : 0);
      current = null;
    } catch (Throwable failure) {
      current = null;
      report(
          failure.getClass().getSimpleName().equals("ThreadDeath") ? hang.get() : failure, input);
    }
    if (System.nanoTime() - end > 0) {
      finish();
    }
  }

  private static void finish() {
    System.out.printf(
        "%d inputs tried, %d of them valid, %d distinct findings%n",
        tried.get(), accepted.get(), findings.size());
    Runtime.getRuntime().halt(findings.isEmpty() ? 0 : 1);
  }

  /** Findings are the same if they have the same class and come from the same line of ours. */
  private static void report(Throwable failure, byte[] input) throws IOException {

    String place =
        Arrays.stream(failure.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("dev.pobga"))
            .findFirst()
            .map(Object::toString)
            .orElse("");
    String finding = failure.getClass().getSimpleName() + " at " + place;
    if (findings.add(finding)) {
      Path file = Files.write(folder.resolve("%08x".formatted(Arrays.hashCode(input))), input);
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      Files.write(Path.of(file + ".txt"), trace.toString().getBytes(StandardCharsets.UTF_8));
      System.out.println(finding + ": " + file);
    }
  }

  /** It counts the thread's own processor time, so that a busy machine makes no hang. */
  @SuppressWarnings({"deprecation", "removal"}) // Nothing else ends a loop that never looks up.
  private static void stopHangs(Thread fuzzing) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (long seen = -1, since = 0; ; LockSupport.parkNanos(Duration.ofMillis(250).toNanos())) {
      long now = threads.getThreadCpuTime(fuzzing.getId());
      byte[] input = current;
      if (input == null || tried.get() != seen) {
        seen = tried.get();
        since = now;
      } else if (now - since > HANG.toNanos()) {
        since = now;
        hang.set(new TimeoutException());
        hang.get().setStackTrace(fuzzing.getStackTrace());
        try {
          fuzzing.stop();
        } catch (UnsupportedOperationException e) {
          // From Java 20 on no thread can be stopped, so a hang ends the run.

          try {
            report(hang.get(), input);
          } catch (IOException unsaved) {
            System.out.println(unsaved);
          }
          finish();
        }
      }
    }
  }
}

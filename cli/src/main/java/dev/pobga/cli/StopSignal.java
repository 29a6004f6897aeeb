package dev.pobga.cli;

import dev.pobga.cli.internal.ServiceRuntime;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Ctrl-C and SIGTERM as a request to stop, so that a command closes its service and broker in order
 * on its own thread. A second signal exits at once.
 */
final class StopSignal {
  /** What a shell reports for a command that Ctrl-C ended before its work was done. */
  static final int EXIT_CODE = 130;

  private static final AtomicBoolean REQUESTED = new AtomicBoolean();

  /** Unwinds a command that was stopped before it finished. */
  static final class Requested extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private StopSignal() {}

  /** Starts listening. The JDK's only API for signals is an unsupported one, hence reflection. */
  static void listen() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Consumer<Object> onSignal =
          ignored -> {
            if (REQUESTED.getAndSet(true)) {
              System.exit(EXIT_CODE);
            }
          };
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.publicLookup()
                  .findVirtual(
                      Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
                  .bindTo(onSignal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      // Signals then end the process at once, which loses nothing that was committed.
    }
  }

  static boolean isRequested() {
    return REQUESTED.get();
  }

  static void check() {
    if (isRequested()) {
      throw new Requested();
    }
  }

  /** A check that also throws if the service has failed. */
  static Runnable orFailureOf(ServiceRuntime runtime) {
    return () -> {
      check();
      runtime.throwIfFailed();
    };
  }

  /** Sleeps until {@link System#nanoTime} reaches the given value, or a stop is requested. */
  static void sleepUntil(long nanoTime) {
    for (long left; (left = nanoTime - System.nanoTime()) > 0 && !isRequested(); ) {
      LockSupport.parkNanos(Math.min(left, TimeUnit.MILLISECONDS.toNanos(100)));
    }
  }
}

package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.replay.internal.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * Shows progress on standard error, if that is a terminal and the work has lasted a second. The
 * work only counts; a thread of this class draws, and wipes the line when it is closed.
 */
final class TerminalProgress implements AutoCloseable {
  private static final long QUIET_MS = 1000;
  private static final long FRAME_MS = 200;

  private final Progress listener;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Step step = new Step("", Progress.UNKNOWN, System.nanoTime(), new LongAdder());

  private int drawn;

  /** A part of the work, and how much of it is done. */
  record Step(String name, long total, long startedNanos, LongAdder done) {}

  TerminalProgress() {
    if (!mayBeTerminal()) {
      listener = Progress.NONE;
      return;
    }
    listener =
        new Progress() {
          @Override
          public void begin(String name, long total) {
            step = new Step(name, total, System.nanoTime(), new LongAdder());
          }

          @Override
          public void advance(long units) {
            step.done.add(units);
          }
        };
    Thread drawer = new Thread(this::drawUntilClosed, "progress");
    drawer.setDaemon(true);
    drawer.start();
  }

  /** What the work should tell; {@link Progress#NONE} if nobody is watching. */
  Progress listener() {
    return listener;
  }

  /** Prints something else with the bar out of its way. */
  synchronized void aside(Runnable print) {
    wipe();
    print.run();
  }

  /** Java has no test for standard error alone, so outside Linux {@link #columns} decides. */
  private static boolean mayBeTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return true;
    }
  }

  /**
   * The width of the terminal on standard error, or 0 if it is none or there is no shell to ask.
   */
  private static int columns() {
    try {
      Process stty =
          new ProcessBuilder("sh", "-c", "test -t 2 && stty size <&2")
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try (InputStream in = stty.getInputStream()) {
        String size = new String(in.readAllBytes(), UTF_8).strip();
        int columns = Integer.parseInt(size.substring(size.indexOf(' ') + 1));
        return columns == 0 ? 80 : columns;
      }
    } catch (IOException | NumberFormatException e) {
      return 0;
    }
  }

  private void drawUntilClosed() {
    try {
      int columns = closed.await(QUIET_MS, TimeUnit.MILLISECONDS) ? 0 : columns();
      if (columns == 0) {
        return;
      }
      Runtime.getRuntime().addShutdownHook(new Thread(this::close));
      try (ProgressLine bar = new ProgressLine(Math.min(columns - 1, 100), this::draw)) {
        do {

          bar.show(step);
        } while (!closed.await(FRAME_MS, TimeUnit.MILLISECONDS));
      }
    } catch (InterruptedException | IllegalStateException ending) {
      close();
    }
  }

  private synchronized void draw(String line) {
    if (closed.getCount() > 0) {
      System.err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
      System.err.flush();
      drawn = line.length();
    }
  }

  private void wipe() {
    if (drawn > 0) {
      // Ctrl-C echoes two characters after the bar, so this clears the whole line.
      System.err.print("\r\033[K");
      System.err.flush();
      drawn = 0;
    }
  }

  @Override
  public synchronized void close() {
    closed.countDown();
    wipe();
  }
}

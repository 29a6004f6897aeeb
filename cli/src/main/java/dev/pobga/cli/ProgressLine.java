package dev.pobga.cli;

import java.time.Duration;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Turns steps into lines of text. It alone uses the library, which is loaded only to draw. */
final class ProgressLine implements AutoCloseable {
  private static final int NARROWEST = 60;

  private final int width;
  private final Consumer<String> lines;
  private TerminalProgress.@Nullable Step shown;
  private @Nullable ProgressBar bar;

  ProgressLine(int width, Consumer<String> lines) {
    this.width = width;
    this.lines = line -> lines.accept(line.substring(0, Math.min(width, line.length())));
  }

  void show(TerminalProgress.Step step) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - step.startedNanos());
    long done = step.done().sum();
    if (!step.equals(shown)) {
      close();
      shown = step;
    }
    // With no total, or past it, there is only the time to tell.
    if (done >= step.total()) {
      close();
      lines.accept(step.name() + " ... " + elapsed.toSeconds() + " s");
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(step.name())
              .setInitialMax(step.total())
              .startsFrom(0, elapsed)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(lines, Math.max(NARROWEST, width)))
              .build();
    }
    bar.stepTo(done);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}

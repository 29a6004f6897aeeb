package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Writes server-sent events. Nothing is queued: a write waits for a slow reader, and fails once the
 * connection has been idle for too long. Each failure is an {@link UncheckedIOException}.
 */
final class EventWriter {
  private static final long HEARTBEAT_NANOS = Duration.ofSeconds(5).toNanos();

  private final OutputStream out;
  private long flushed = System.nanoTime();
  private boolean unflushed;
  private String lastId = "";

  EventWriter(OutputStream out) {
    this.out = out;
  }

  /** Writes an event whose data is one line. */
  void event(String id, String name, String data) {
    lastId = id;
    write("id: " + id + "\nevent: " + name + "\ndata: " + data + "\n\n");
  }

  /** Sends a comment at once. Any new id goes with it, which clients note without an event. */
  void comment(String text, @Nullable String id) {
    write(": " + text + (id == null || id.equals(lastId) ? "" : "\nid: " + id) + "\n\n");
    lastId = id == null ? lastId : id;
    flush();
  }

  /** Whether it is time to show proxies and the reader that the stream is alive. */
  boolean needsHeartbeat() {
    return System.nanoTime() - flushed > HEARTBEAT_NANOS;
  }

  private void write(String text) {
    try {
      out.write(text.getBytes(UTF_8));
      unflushed = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void flush() {
    if (unflushed) {
      try {
        out.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      unflushed = false;
      flushed = System.nanoTime();
    }
  }
}

package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads bodies as their bytes arrive, so that a sender who stalls holds no thread.
 *
 * <p>A body that grows large needs a place, of which there are few, to bound the heap. While others
 * wait for one, a sender who is too slow loses theirs. A body that is refused is still read to its
 * end and dropped: a connection that closed under a sender would lose the reply that says why.
 */
final class Uploads {
  private static final int SMALL_BYTES = 64 << 10;
  private static final int PLACES = 6;
  private static final int MOST_OPEN = 1000;
  private static final int CHUNK_BYTES = 8 << 10;

  /** While others wait, a body with a place must come at this many bytes a second. */
  private static final long LEAST_RATE = 64 << 10;

  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final long GRACE = 2 * SECOND;
  private static final long LONGEST_SILENCE = 20 * SECOND;
  private static final long LONGEST_WAIT = 5 * SECOND;
  private static final long LONGEST_DROPPING = 30 * SECOND;

  /** The most bytes of a route's body, and what to do about more. */
  record Limit(int bytes, String cure) {
    RequestFailure passed() {
      return new RequestFailure(
          HttpStatus.CONTENT_TOO_LARGE,
          "the body has more than %,d bytes. %s".formatted(bytes, cure));
    }
  }

  private final LongSupplier nanos;
  private final Semaphore places = new Semaphore(PLACES);
  private final Set<Upload> open = ConcurrentHashMap.newKeySet();

  Uploads(LongSupplier nanos) {
    this.nanos = nanos;
  }

  static boolean hasBody(HttpServletRequest request) {
    return request.getContentLengthLong() > 0 || request.getHeader("Transfer-Encoding") != null;
  }

  /** Refuses a body that its headers show to be of no use. */
  static void checkHeaders(HttpServletRequest request, Limit limit) {
    String encoding = request.getHeader("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new RequestFailure(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "the body is compressed. Send it without a Content-Encoding.");
    } else if (request.getContentLengthLong() > limit.bytes()) {
      throw limit.passed();
    }
  }

  /** Gives the body to a handler on one of the server's threads, and completes as that does. */
  CompletableFuture<Void> read(HttpServletRequest request, Limit limit, Consumer<byte[]> handler) {
    Upload upload = new Upload(limit, null);
    return upload
        .start(request)
        .thenAccept(handler)
        .whenComplete((done, failure) -> upload.leavePlace());
  }

  /** Drops the body, and then fails with the refusal. */
  CompletableFuture<?> refuse(HttpServletRequest request, RequestFailure refusal) {
    // A sender who asks first has sent nothing, and would be told to go on by any reading.
    return "100-continue".equalsIgnoreCase(request.getHeader("Expect"))
        ? CompletableFuture.failedFuture(refusal)
        : new Upload(new Limit(0, ""), refusal).start(request);
  }

  /** Ends the uploads that have taken too long, and resumes those that wait. It is called often. */
  void review() {
    long now = nanos.getAsLong();
    // The newest come first, since a crowd that stalled earlier would otherwise use up their wait.
    List<Upload> all =
        open.stream().sorted(Comparator.comparingLong(each -> now - each.started)).toList();
    boolean crowded = all.stream().anyMatch(each -> each.waits);
    for (int n = 0; n < all.size(); n++) {
      all.get(n).review(now, crowded, n >= MOST_OPEN);
    }
    all.stream().filter(each -> each.waits).forEach(Upload::onDataAvailable);
  }

  private final class Upload implements ReadListener {
    private final Limit limit;
    private final long started = nanos.getAsLong();
    private final CompletableFuture<byte[]> result = new CompletableFuture<>();
    private final AtomicBoolean hasPlace = new AtomicBoolean();
    private ByteArrayOutputStream body = new ByteArrayOutputStream();
    private @Nullable ServletInputStream in;
    private @Nullable Executor threads;
    private @Nullable RequestFailure refusal;
    private volatile boolean waits;
    private long heard = started;

    /** When it began to wait, or to be dropped. */
    private long since = started;

    /** When it will have fallen behind the least rate. Speed earns no more than the grace. */
    private long due;

    Upload(Limit limit, @Nullable RequestFailure refusal) {
      this.limit = limit;
      this.refusal = refusal;
    }

    synchronized CompletableFuture<byte[]> start(HttpServletRequest request) {
      threads = request.getAsyncContext()::start;
      open.add(this);
      try {
        in = request.getInputStream();
        in.setReadListener(this);
      } catch (IOException e) {
        onError(e);
      }
      return result;
    }

    @Override
    public synchronized void onDataAvailable() {
      ServletInputStream from = requireNonNull(in);
      try {
        byte[] chunk = null;
        while (open.contains(this) && hasRoom() && from.isReady()) {
          chunk = chunk == null ? new byte[CHUNK_BYTES] : chunk;
          int count = from.read(chunk);
          if (count < 0) {
            onAllDataRead();
          } else {
            take(chunk, count);
          }
        }
      } catch (IOException e) {
        onError(e);
      }
    }

    private boolean hasRoom() {
      boolean waited = waits;
      if (refusal != null || body.size() <= SMALL_BYTES || hasPlace.get()) {
        waits = false;
      } else if (places.tryAcquire()) {
        hasPlace.set(true);
        waits = false;
        heard = nanos.getAsLong();
        due = heard + GRACE;
      } else if (!waited) {
        waits = true;
        since = nanos.getAsLong();
      }
      return !waits;
    }

    private void take(byte[] chunk, int count) {
      heard = nanos.getAsLong();
      due = heard + Math.min(GRACE, Math.max(0, due - heard) + count * SECOND / LEAST_RATE);
      if (refusal != null) {
        if (heard - since > LONGEST_DROPPING) {
          end();
        }
      } else if (body.size() + count > limit.bytes()) {
        drop(limit.passed());
      } else {
        body.write(chunk, 0, count);
      }
    }

    synchronized void review(long now, boolean crowded, boolean isSurplus) {
      if (!open.contains(this)) {
        return;
      }
      if (refusal != null) {
        if (now - heard > SECOND) {
          end();
        }
      } else if (isSurplus || (waits && now - since > LONGEST_WAIT)) {
        drop(RequestFailure.notNow("too many bodies are being read, and this one was not."));
      } else if (now - heard > LONGEST_SILENCE || (crowded && hasPlace.get() && now - due > 0)) {
        drop(
            new RequestFailure(
                HttpStatus.REQUEST_TIMEOUT,
                "the body came too slowly, and none of it was used. Send it again."));
      }
    }

    private void drop(RequestFailure why) {
      refusal = why;
      since = nanos.getAsLong();
      heard = since;
      body = new ByteArrayOutputStream();
      leavePlace();
    }

    void leavePlace() {
      if (hasPlace.getAndSet(false)) {
        places.release();
      }
    }

    @Override
    public synchronized void onAllDataRead() {
      end();
    }

    @Override
    public synchronized void onError(Throwable cause) {
      if (refusal == null) {
        refusal =
            new RequestFailure(
                HttpStatus.BAD_REQUEST,
                "the body was cut short, and none of it was used. Send it again.");
      }
      end();
    }

    /** What follows writes the reply, which must not hold up the review of the others. */
    private void end() {
      if (open.remove(this)) {
        RequestFailure failure = refusal;
        byte[] bytes = body.toByteArray();
        body = new ByteArrayOutputStream();
        requireNonNull(threads)
            .execute(
                () -> {
                  if (failure == null) {
                    result.complete(bytes);
                  } else {
                    result.completeExceptionally(failure);
                  }
                });
      }
    }
  }
}

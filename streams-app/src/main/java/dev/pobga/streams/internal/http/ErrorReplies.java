package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what a request failed with into a status and a body that says what to do. */
final class ErrorReplies {
  private static final Logger LOG = LoggerFactory.getLogger(ErrorReplies.class);

  private final Uploads uploads;

  ErrorReplies(Uploads uploads) {
    this.uploads = uploads;
  }

  /** Refuses a request none of whose body has been read. */
  void refuseUnread(Exception error, Context context, Runnable then) {
    if (Uploads.hasBody(context.req())) {
      replyAfter(context, () -> uploads.refuse(context.req(), failureOf(error)), then);
    } else {
      refuse(error, context);
      then.run();
    }
  }

  /** Frees this thread, and replies once the work has ended, with its failure if it had one. */
  static void replyAfter(Context context, Supplier<CompletableFuture<?>> work, Runnable then) {
    context.future(
        () ->
            work.get()
                .handle(
                    (done, error) -> {
                      if (error != null) {
                        refuse(
                            error instanceof CompletionException
                                ? requireNonNull(error.getCause())
                                : error,
                            context);
                      }
                      then.run();
                      return context;
                    }));
  }

  private static void refuse(Throwable error, Context context) {
    RequestFailure refusal = failureOf(error);
    if (refusal.status() == HttpStatus.SERVICE_UNAVAILABLE) {
      context.header("Retry-After", "2");
    }
    Exchange.reply(context, refusal.status(), Json.object("error", refusal.getMessage()));
  }

  private static RequestFailure failureOf(Throwable error) {
    if (error instanceof RequestFailure refusal) {
      return refusal;
    } else if (error instanceof InvalidInputException) {
      return new RequestFailure(HttpStatus.BAD_REQUEST, String.valueOf(error.getMessage()));
    } else if (error instanceof HttpResponseException unrouted) {
      return new RequestFailure(
          HttpStatus.forStatus(unrouted.getStatus()),
          "no route has this method and path. /openapi.json lists them.");
    } else if (error instanceof KafkaException || error instanceof NewerFormat) {
      return RequestFailure.notNow(
          "this instance cannot reach or read Kafka (" + error.getMessage() + ").");
    }
    LOG.error("A request failed.", error);
    return new RequestFailure(
        HttpStatus.INTERNAL_SERVER_ERROR,
        "this is a fault in pobga. 'serve --verbose' logs its cause.");
  }
}

package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.query.StatusTotals;
import dev.pobga.streams.internal.service.Service;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server. It answers probes from the start, and the rest once it has a service. */
public final class ApiServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);

  /** Requests that may wait for Kafka at once. This leaves threads for the probes. */
  private static final int MOST_WAITING = 200;

  private static final long REVIEW_MS = 100;
  private static final long LOOK_MS = 500;
  private static final Duration FOR_TOTALS = Duration.ofSeconds(1);

  private record Attached(Cluster cluster, Settings settings, Service service) {}

  private final Access access;
  private final Gate gate;
  private final Listener listener;
  private final Consumer<String> log;
  private final Uploads uploads = new Uploads(System::nanoTime);
  private final ErrorReplies replies = new ErrorReplies(uploads);
  private final Metrics metrics = new Metrics(this::isReady);
  private final Semaphore waiting = new Semaphore(MOST_WAITING);
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
  private final Javalin server;
  private volatile @Nullable Attached attached;
  private @Nullable Backend backend;

  /** Starts listening, with no log. */
  public ApiServer(Access access) {
    this(access, line -> {});
  }

  /**
   * Starts listening.
   *
   * @param log is told who changes a spec, and what became of a change to the files of tokens and
   *     TLS
   */
  public ApiServer(Access access, Consumer<String> log) {
    this.access = access;
    this.log = log;
    gate = new Gate(access);
    listener = new Listener(access);
    List<WatchedFiles> watched = new ArrayList<>();
    Path tokens = access.tokens();
    if (tokens != null) {
      watched.add(new WatchedFiles(List.of(tokens), () -> gate.load(tokens), log));
    }
    TlsFiles tls = access.tls();
    if (tls != null) {
      watched.add(new WatchedFiles(tls.all(), () -> listener.load(tls), log));
    }
    server = Javalin.create(this::configure);
    try {
      server.start();
    } catch (JavalinException e) {
      throw access.cannotListen(e);
    }
    repeat(uploads::review, REVIEW_MS);
    watched.forEach(files -> repeat(files::look, LOOK_MS));
  }

  /** Whether a server failed to start only because it could not have its port. */
  public static boolean isPortTaken(InvalidInputException failure) {
    return failure.getCause() instanceof JavalinException;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  private void repeat(Runnable task, long millis) {
    timer.scheduleWithFixedDelay(
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            LOG.error("A task of the HTTP server failed, and will run again.", e);
          }
        },
        millis,
        millis,
        TimeUnit.MILLISECONDS);
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.jetty.addConnector(listener::connector);
    RoutesConfig routes = config.routes;
    routes.before(
        context ->
            context
                .header("Content-Security-Policy", Assets.POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-store"));
    Assets.addTo(routes);
    // Left to itself, Javalin answers every HEAD with 200.
    for (HandlerType method : List.of(HandlerType.GET, HandlerType.HEAD)) {
      routes.addHttpHandler(method, "/health/live", context -> probe(context, isLive()));
      routes.addHttpHandler(method, "/health/ready", context -> probe(context, isReady()));
      routes.addHttpHandler(method, "/metrics", this::scrape);
    }

    for (Route route : Route.all(new SpecRoutes(log), new ControlRoutes(log))) {
      routes.addHttpHandler(route.method(), route.path(), context -> handle(route, context));
      if (route.method().equals(HandlerType.GET)) {
        routes.head(route.path(), context -> handle(route, context));
      }
    }
    routes.exception(
        Exception.class, (error, context) -> replies.refuseUnread(error, context, () -> {}));
    routes.exception(
        HttpResponseException.class,
        (error, context) -> replies.refuseUnread(error, context, () -> {}));
  }

  private void scrape(Context context) {
    Caller caller = gate.identify(context);
    Query.parse(context.queryString(), List.of());
    String text =
        caller.seesAll()
            ? metrics.scrape()
            : withBackend(kafka -> PrefixMetrics.scrape(kafka.statuses(), caller));
    StatusTotals totals = totals();
    String gains = totals == null ? "" : GainMetrics.scrape(totals.gains(caller::sees));
    context.contentType(Metrics.CONTENT_TYPE).result(text + gains);
  }

  private void handle(Route route, Context context) {
    long started = System.nanoTime();
    Runnable count =
        () ->
            metrics.served(
                route.method().name() + " " + route.path(),
                context.statusCode(),
                System.nanoTime() - started);
    try {
      Exchange exchange = route.admit(context, gate);
      if (route.limit() != null && Uploads.hasBody(context.req())) {
        Uploads.Limit limit = route.limit().apply(attached().settings());
        Uploads.checkHeaders(context.req(), limit);
        ErrorReplies.replyAfter(
            context,
            () -> uploads.read(context.req(), limit, body -> serve(route, exchange.withBody(body))),
            count);
      } else {
        serve(route, exchange);
        count.run();
      }
    } catch (RuntimeException e) {
      replies.refuseUnread(e, context, count);
    }
  }

  private void serve(Route route, Exchange exchange) {
    withBackend(
        kafka -> {
          route.handler().accept(kafka, exchange);
          return exchange;
        });
  }

  private <T> T withBackend(Function<Backend, T> work) {
    if (!waiting.tryAcquire()) {
      throw RequestFailure.notNow("too many requests are waiting.");
    }
    try {
      return work.apply(backend());
    } finally {
      waiting.release();
    }
  }

  private static void probe(Context context, boolean well) {
    Query.parse(context.queryString(), List.of());
    Exchange.reply(
        context,
        well ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE,
        Json.object("status", well ? "up" : "down"));
  }

  /** Starts answering for a service, which its caller still closes. */
  public void attach(Cluster cluster, Settings settings, Service service) {
    attached = new Attached(cluster, settings, service);
    metrics.watch(
        service,
        () -> backend().lag().total(),
        this::totals,
        () -> backend().subscribers().count());
  }

  /** Null until the statuses have been read, as a sum of some of them would mislead. */
  private @Nullable StatusTotals totals() {
    try {
      return backend().statuses().totals(new RequestDeadline(FOR_TOTALS));
    } catch (RequestFailure e) {
      return null;
    }
  }

  private Attached attached() {
    Attached to = attached;
    if (to == null) {
      throw RequestFailure.notNow("the service is starting or stopping.");
    }
    return to;
  }

  /** Made when first needed, so that a deployment that uses only the topics pays nothing. */
  private synchronized Backend backend() {
    Attached to = attached();
    if (backend == null) {
      backend = Backend.on(to.cluster(), to.settings());
    }
    return backend;
  }

  /** Lets go of the service and of Kafka. Probes are still answered. */
  public synchronized void detach() {
    attached = null;
    if (backend != null) {
      backend.close();
      backend = null;
    }
  }

  private synchronized void endStreams() {
    if (backend != null) {
      backend.subscribers().close();
    }
  }

  private boolean isLive() {
    Attached to = attached;
    return to == null || !to.service().hasFailed();
  }

  private boolean isReady() {
    Attached to = attached;
    return to != null
        && !to.service().hasFailed()
        && to.service().isRunning()
        && !to.service().isStalled();
  }

  public int port() {
    return server.port();
  }

  /** The dashboard's address. */
  public String address() {
    return access.at(port()).address();
  }

  /** Serves one more metric. Its labels are keys and values in turn. */
  public void addMetric(
      String name, String meaning, boolean grows, LongSupplier value, String... labels) {
    metrics.add(name, meaning, grows, value, labels);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    endStreams();
    server.stop();
    detach();
    metrics.close();
  }
}

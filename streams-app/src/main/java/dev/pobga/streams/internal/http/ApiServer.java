package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.service.Service;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server. It answers probes from the start, and the rest once it has a service. */
public final class ApiServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);

  /** Requests that may wait for Kafka at once. This leaves threads for the probes. */
  private static final int MOST_WAITING = 200;

  private record Attached(Cluster cluster, Settings settings, Service service) {}

  private final Access access;
  private final Metrics metrics = new Metrics(this::isReady);
  private final Semaphore waiting = new Semaphore(MOST_WAITING);
  private final Javalin server;
  private volatile @Nullable Attached attached;
  private @Nullable Backend backend;

  /** Starts listening. */
  public ApiServer(Access access) {
    this.access = access;
    server = Javalin.create(this::configure);
    try {
      server.start(access.host(), access.port());
    } catch (JavalinException e) {
      throw access.cannotListen(e);
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    RoutesConfig routes = config.routes;
    routes.before(
        context ->
            context
                .header("Content-Security-Policy", Assets.POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-store"));
    Assets.addTo(routes);
    routes.get("/health/live", context -> probe(context, isLive()));
    routes.get("/health/ready", context -> probe(context, isReady()));
    routes.get(
        "/metrics",
        context -> {
          access.check(context);
          context.contentType(Metrics.CONTENT_TYPE).result(metrics.scrape());
        });
    String one = "/v1/learners/{name}";
    add(routes, HandlerType.GET, "/v1/learners", ReadRoutes::list);
    add(routes, HandlerType.GET, "/v1/rejected", ReadRoutes::rejected);
    add(routes, HandlerType.GET, one, ReadRoutes::learner);
    add(routes, HandlerType.PUT, one, SpecRoutes::put);
    add(routes, HandlerType.DELETE, one, SpecRoutes::delete);
    add(routes, HandlerType.GET, one + "/decision", ReadRoutes::decision);
    add(routes, HandlerType.GET, one + "/history", ReadRoutes::history);
    add(routes, HandlerType.POST, one + "/outlooks", OutlookRoutes::post);
    add(routes, HandlerType.POST, one + "/plan", OutlookRoutes::plan);
    for (String kind : FeedbackKind.topics()) {
      add(
          routes,
          HandlerType.POST,
          one + "/" + kind,
          (kafka, exchange) -> FeedbackRoutes.post(kafka, exchange, kind));
    }
    routes.exception(Exception.class, ApiServer::refuse);
    routes.exception(HttpResponseException.class, ApiServer::refuse);
  }

  private void add(
      RoutesConfig routes, HandlerType method, String path, BiConsumer<Backend, Exchange> route) {
    routes.addHttpHandler(
        method,
        path,
        context -> {
          long started = System.nanoTime();
          try {
            access.check(context);
            serve(route, new Exchange(context));
          } catch (RuntimeException e) {
            refuse(e, context);
          }
          metrics.served(
              method.name() + " " + path, context.statusCode(), System.nanoTime() - started);
        });
  }

  private void serve(BiConsumer<Backend, Exchange> route, Exchange exchange) {
    if (!waiting.tryAcquire()) {
      throw RequestFailure.notNow("too many requests are waiting.");
    }
    try {
      route.accept(backend(), exchange);
    } finally {
      waiting.release();
    }
  }

  private static void refuse(Exception error, Context context) {
    RequestFailure refusal = failureOf(error);
    if (refusal.status() == HttpStatus.SERVICE_UNAVAILABLE) {
      context.header("Retry-After", "2");
    }
    new Exchange(context).reply(refusal.status(), Json.object("error", refusal.getMessage()));
  }

  private static RequestFailure failureOf(Exception error) {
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

  private static void probe(Context context, boolean well) {
    new Exchange(context)
        .reply(
            well ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE,
            Json.object("status", well ? "up" : "down"));
  }

  /** Starts answering for a service, which its caller still closes. */
  public void attach(Cluster cluster, Settings settings, Service service) {
    attached = new Attached(cluster, settings, service);
    metrics.watch(service, () -> backend().lag().total());
  }

  /** Made when first needed, so that a deployment that uses only the topics pays nothing. */
  private synchronized Backend backend() {
    Attached to = attached;
    if (to == null) {
      throw RequestFailure.notNow("the service is starting or stopping.");
    }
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

  private boolean isLive() {
    Attached to = attached;
    return to == null || !to.service().hasFailed();
  }

  private boolean isReady() {
    Attached to = attached;
    return to != null && !to.service().hasFailed() && to.service().isRunning();
  }

  public int port() {
    return server.port();
  }

  /** The dashboard's address. */
  public String address() {
    return access.at(port()).address();
  }

  @Override
  public void close() {
    server.stop();
    detach();
    metrics.close();
  }
}

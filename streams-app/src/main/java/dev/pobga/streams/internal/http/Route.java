package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.streams.internal.Settings;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One method and path of the API, with all that is checked before its body is read.
 *
 * @param parameters those that it takes
 * @param limit the limit on its body, or null if it takes none
 */
record Route(
    HandlerType method,
    String path,
    Caller.Scope scope,
    List<String> parameters,
    @Nullable Function<Settings, Uploads.Limit> limit,
    BiConsumer<Backend, Exchange> handler) {
  private static final String ONE = "/v1/learners/{name}";
  private static final String NAME = "name";
  private static final int MAX_KEY_CHARS = 2 * Limits.MAX_NAME_CHARS + 1;

  /**
   * Clients take '.' and '..' out of a path, so the name may be a parameter, with this in its
   * place.
   */
  private static final String NAMED_BY_PARAMETER = "-";

  static List<Route> all(SpecRoutes specs, ControlRoutes controls) {
    List<Route> routes =
        new ArrayList<>(
            List.of(
                get("/v1/learners", LearnerList::list, LearnerList.PARAMETERS),
                get(
                    "/v1/decisions",
                    DecisionRoutes::stream,
                    "learner",
                    "prefix",
                    "start",
                    "last_event_id"),
                get("/v1/plans.csv", DecisionRoutes::table, "learner", "prefix"),
                get("/v1/gain", GainRoutes::sums, "prefix"),
                get("/v1/rejected", ReadRoutes::rejected, "learner"),
                get(ONE, ReadRoutes::learner, NAME),
                get(ONE + "/rounds", ReadRoutes::rounds, NAME, "limit"),
                get(ONE + "/decision", ReadRoutes::decision, NAME, "period", "block"),
                get(
                    ONE + "/history",
                    ReadRoutes::history,
                    NAME,
                    "limit",
                    "after",
                    "before",
                    "until"),
                new Route(
                    HandlerType.PUT,
                    ONE,
                    Caller.Scope.MANAGE,
                    List.of(NAME),
                    any -> SpecRoutes.LIMIT,
                    specs::put),
                new Route(
                    HandlerType.DELETE,
                    ONE,
                    Caller.Scope.MANAGE,
                    List.of(NAME),
                    null,
                    specs::delete),
                post(
                    "pause", Caller.Scope.MANAGE, any -> ControlRoutes.PLAN_LIMIT, controls::pause),
                new Route(
                    HandlerType.POST,
                    ONE + "/resume",
                    Caller.Scope.MANAGE,
                    List.of(NAME),
                    null,
                    controls::resume),
                new Route(
                    HandlerType.POST,
                    ONE + "/rollback",
                    Caller.Scope.MANAGE,
                    List.of(NAME, "to"),
                    null,
                    controls::rollBack),
                new Route(
                    HandlerType.GET,
                    ONE + "/export",
                    Caller.Scope.MANAGE,
                    List.of(NAME),
                    null,
                    controls::export),
                new Route(
                    HandlerType.POST,
                    ONE + "/import",
                    Caller.Scope.MANAGE,
                    List.of(NAME, "replace"),
                    any -> ControlRoutes.EXPORT_LIMIT,
                    controls::importFile),
                post("plan", Caller.Scope.READ, OutlookRoutes::planLimit, OutlookRoutes::plan),
                post(
                    "outlooks",
                    Caller.Scope.SEND,
                    any -> OutlookRoutes.OUTLOOKS.limit(),
                    OutlookRoutes::post)));
    for (String kind : FeedbackKind.topics()) {
      routes.add(
          post(
              kind,
              Caller.Scope.SEND,
              any -> FeedbackRoutes.EVENTS.limit(),
              (backend, exchange) -> FeedbackRoutes.post(backend, exchange, kind)));
    }
    return routes;
  }

  private static Route get(
      String path, BiConsumer<Backend, Exchange> handler, String... parameters) {
    return new Route(HandlerType.GET, path, Caller.Scope.READ, List.of(parameters), null, handler);
  }

  private static Route post(
      String last,
      Caller.Scope scope,
      Function<Settings, Uploads.Limit> limit,
      BiConsumer<Backend, Exchange> handler) {
    return new Route(HandlerType.POST, ONE + "/" + last, scope, List.of(NAME), limit, handler);
  }

  /** The request with no body as yet, if its caller may make it. */
  Exchange admit(Context context, Gate gate) {
    Caller caller = gate.identify(context);
    caller.checkMay(scope);
    Query query = Query.parse(context.queryString(), parameters);
    String name = "";
    if (path.startsWith(ONE)) {
      name = nameOf(context.pathParam(NAME), query);
      caller.checkSees(name);
    }
    return new Exchange(context, gate, caller, name, query, new byte[0]);
  }

  private static String nameOf(String inPath, Query query) {
    if (query.has(NAME) && !inPath.equals(NAMED_BY_PARAMETER)) {
      throw new InvalidInputException(
          "the parameter 'name' needs - for the name in the path, as in /v1/learners/-?name=ads.");
    }
    String name = query.has(NAME) ? query.text(NAME) : inPath;
    if (name.isEmpty() || Text.length(name) > MAX_KEY_CHARS || !name.equals(Text.printable(name))) {
      throw new InvalidInputException(
          "%s is not a learner's name, which has up to %d printable characters."
              .formatted(Text.quote(name), Limits.MAX_NAME_CHARS));
    }
    return name;
  }
}

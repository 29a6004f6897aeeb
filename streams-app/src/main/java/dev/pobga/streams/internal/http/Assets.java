package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The dashboard's files and the API's description. They hold no data, so they need no token. */
final class Assets {
  /** Pages load nothing from elsewhere, and run no script that is not one of these files. */
  static final String POLICY =
      "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none';"
          + " base-uri 'none'";

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final List<String> MODULES =
      List.of(
          "action",
          "api",
          "connection",
          "curves",
          "dashboard",
          "dates",
          "detail",
          "dom",
          "download",
          "gain",
          "learner",
          "limits",
          "list",
          "login",
          "network",
          "numbers",
          "outlooks",
          "pace",
          "plan",
          "plans",
          "plot",
          "status",
          "table",
          "trends",
          "whatif",
          "why");
  private static final Map<String, String> OTHER_FILES =
      Map.of(
          "/", "index.html",
          "/openapi.json", "openapi.json",
          "/assets/dashboard.css", "dashboard.css",
          "/assets/uplot.css", UPLOT + "uPlot.min.css",
          "/assets/uplot.js", UPLOT + "uPlot.iife.min.js");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html",
          "json",
          "application/json",
          "css",
          "text/css",
          "js",
          "text/javascript");

  private Assets() {}

  static void addTo(RoutesConfig routes) {
    Map<String, String> files = new HashMap<>(OTHER_FILES);
    MODULES.forEach(module -> files.put("/assets/" + module + ".js", module + ".js"));
    files.forEach(
        (path, file) -> {
          String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1)) + "; charset=utf-8";
          routes.get(
              path,
              context -> {
                // Links to a page gather parameters on their way, and a browser shows it all the
                // same.
                if (file.endsWith(".json")) {
                  Query.parse(context.queryString(), List.of());
                }
                context
                    .contentType(type)
                    .result(requireNonNull(Assets.class.getResourceAsStream(file)));
              });
        });
  }
}

package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import java.util.List;
import java.util.Map;

/** The dashboard's files and the API's description. They hold no data, so they need no token. */
final class Assets {
  /** Pages load nothing from elsewhere, and run no script that is not one of these files. */
  static final String POLICY =
      "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none';"
          + " base-uri 'none'";

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> FILES =
      Map.of(
          "/", "index.html",
          "/openapi.json", "openapi.json",
          "/assets/dashboard.css", "dashboard.css",
          "/assets/dashboard.js", "dashboard.js",
          "/assets/draw.js", "draw.js",
          "/assets/views.js", "views.js",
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
    FILES.forEach(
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

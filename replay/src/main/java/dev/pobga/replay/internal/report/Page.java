package dev.pobga.replay.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/** The report as one file, whose policy lets it load nothing and run only its own script. */
final class Page {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final int MOST_NOTES = 30;

  private Page() {}

  static String of(Report report) {
    String learner = report.results().get(0).spec().learner();
    Html body = new Html();
    body.within(
        "header",
        () -> {
          body.text("p class=\"kicker\"", learner + " · replay of " + report.summary());
          body.text("h1", report.lead());
          body.text("p class=\"explanation\"", Headline.explanation(report));
          body.raw(
              "<nav><a class=\"button\" href=\"#next\">See the next plan</a>"
                  + " <a href=\"#live\">Try it in shadow mode</a></nav>");
        });
    Scores scores = report.scores();
    PlanHistory plans = report.plans();
    if (scores != null) {
      ScoreSections.cards(report, body);
      body.text("p class=\"small\"", ScoreSections.optimisers(scores));
    }
    notes("Before you rely on this", report.notes(), body);
    if (scores != null) {
      ScoreSections.plots(report, scores, body);
      ScoreSections.table(report, scores, body);
    }
    if (scores != null && !report.learners().isEmpty()) {
      LearnerSection.add(report.learners(), scores, body);
    }
    if (report.sweep() != null) {
      SweepSection.add(report.sweep(), body);
    }
    if (plans != null) {
      new PlanSections(report, plans, body).add();
    }
    origin(report.origin(), body);
    NextStepSection.add(report, body);
    return around(learner, body);
  }

  static void notes(String heading, List<String> notes, Html html) {
    if (!notes.isEmpty()) {
      html.raw("<aside><h2>" + heading + "</h2><ul>");
      notes.stream().limit(MOST_NOTES).forEach(note -> html.text("li", sentence(note)));
      if (notes.size() > MOST_NOTES) {
        html.text("li", "There are %d more.".formatted(notes.size() - MOST_NOTES));
      }
      html.raw("</ul></aside>");
    }
  }

  /** Warnings begin in lower case, but so may a key or a name. */
  private static String sentence(String note) {
    return note.matches("(?s)(rivals|only|each|an?|the|no|these|this|its|every) .*")
        ? Character.toUpperCase(note.charAt(0)) + note.substring(1)
        : note;
  }

  private static void origin(Report.Origin origin, Html html) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Log", origin.log());
    facts.put(
        origin.hash().ofRounds() ? "SHA-256 of its rounds (it is no file)" : "SHA-256",
        origin.hash().sha256());
    if (origin.history() != null) {
      facts.put("Learnt first from", origin.history());
    }
    facts.put("Version", "pobga " + origin.version());
    facts.put("JVM", Report.Origin.jvm());
    html.section(
        "origin",
        "What this was made from",
        "The same spec, log and version give the same figures.",
        () -> {
          html.raw("<dl>");
          facts.forEach(
              (name, value) -> {
                html.text("dt", name);
                html.text("dd", value);
              });
          html.raw("</dl>");
          html.within(
              "details",
              () -> {
                html.text("summary", "The spec");
                html.text("pre id=\"spec\"", origin.spec());
              });
        });
  }

  private static String around(String learner, Html body) {
    // Browsers hash a script after turning its line ends into line feeds.
    String script =
        ("/*\n"
                + resource(UPLOT + "LICENSE")
                + "*/\n"
                + resource(UPLOT + "dist/uPlot.iife.min.js")
                + resource("report.js"))
            .replace("\r\n", "\n");
    return """
    <!DOCTYPE html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
    style-src 'unsafe-inline'; script-src 'sha256-%s'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>%s: replay report</title>
    <style>%s</style>
    </head>
    <body><main>
    %s</main>
    <script>%s</script>
    </body>
    </html>
    """
        .formatted(
            Base64.getEncoder().encodeToString(DigestUtils.sha256(script)),
            Html.escape(learner),
            resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"),
            body,
            script);
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

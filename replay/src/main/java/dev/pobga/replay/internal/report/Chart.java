package dev.pobga.replay.internal.report;

import dev.pobga.core.internal.Text;
import dev.pobga.replay.internal.Buckets;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plot's data, which the page's script draws. */
final class Chart {
  /** How a line is drawn. Those of {@code OTHER} take the next colour. */
  enum Role {
    OWN,
    START,
    EVEN,
    ROLLING,
    SEASONAL,
    BEST,
    OTHER
  }

  private final String title;
  private final String axis;
  private final double[] x;
  private final List<Object> lines = new ArrayList<>();
  private boolean percent;

  /** Where {@code x} holds dates, a round's length, such as {@code day}. */
  private @Nullable String period;

  Chart(String title, String axis, double[] x) {
    this.title = title;
    this.axis = axis;
    this.x = x;
  }

  /** A chart with a point at the end of each bucket, by date if the report has dates. */
  static Chart over(String title, Buckets buckets, Report report) {
    RoundDates dates = report.dates();
    if (dates != null) {
      Chart chart = new Chart(title, "", dates.at(buckets));
      chart.period = dates.calendar().every();
      return chart;
    }
    return new Chart(
        title,
        report.results().get(0).spec().network() != null ? "rounds of each agent" : "rounds",
        IntStream.range(0, buckets.count()).mapToDouble(b -> (double) buckets.end(b)).toArray());
  }

  /** Shows shares as percentages. */
  void inPercent() {
    percent = true;
  }

  void line(String label, Role role, double[] y) {
    lines.add(
        Json.object(
            "label", Text.printable(label),
            "role", role.name().toLowerCase(Locale.ROOT),
            "y", rounded(y)));
  }

  /** Seven digits are more than a plot can show, and halve the file. */
  private static List<Double> rounded(double[] values) {
    return DoubleStream.of(values).mapToObj(v -> Double.valueOf(Text.number(v, 7))).toList();
  }

  void addTo(Html html) {
    String json =
        Json.write(
            Json.object(
                "axis",
                axis,
                "period",
                period,
                "percent",
                percent,
                "x",
                DoubleStream.of(x).boxed().toList(),
                "lines",
                lines));
    html.within(
        "figure",
        () -> {
          html.text("figcaption", title);
          // With no '<' in it, no name can end the element.
          html.within(
              "script type=\"application/json\"", () -> html.raw(json.replace("<", "\\u003c")));
        });
  }
}

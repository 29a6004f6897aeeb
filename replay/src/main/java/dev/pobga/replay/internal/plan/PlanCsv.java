package dev.pobga.replay.internal.plan;

import static dev.pobga.spec.internal.CsvText.asText;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Plans as CSV, with a row for each item. */
public final class PlanCsv {
  private static final int ESTIMATE_DIGITS = 6;

  /** As many significant digits as leave out the error of arithmetic, as in 99.99999999999997. */
  private static final int AMOUNT_DIGITS = 13;

  private static final List<String> CURVE_COLUMNS =
      List.of(
          "half_spend",
          "half_earns",
          "half_low",
          "half_high",
          "double_spend",
          "double_earns",
          "double_low",
          "double_high");
  private static final List<String> PACE_COLUMNS =
      List.of(
          "pace_total",
          "pace_spent",
          "pace_left",
          "pace_allowance",
          "pace_unused",
          "pace_will_be_used");

  private PlanCsv() {}

  /** The header, for plans like this one. */
  public static String header(Plan plan) {
    return (plan.value() == null ? "learner" : "learner,value")
        + ",time,item,amount,expected,low,high,marginal,limit,effects"
        + (plan.spec().solvesCurves() ? "," + String.join(",", CURVE_COLUMNS) : "")
        + (plan.spec().pace() != null ? "," + String.join(",", PACE_COLUMNS) : "")
        + (saysWhy(plan.spec()) ? ",why_unspent" : "")
        + "\n";
  }

  public static String rows(Plan plan) {
    Decision decision = plan.decision();
    List<Expected> expected = Objects.requireNonNullElse(decision.expected(), List.of());
    Set<String> binding = new HashSet<>(decision.explanation().binding());
    PublishedDecision published = PublishedDecision.of(decision);
    List<String> shared = sharedCells(plan.spec(), published);
    StringWriter text = new StringWriter();
    try (CsvWriter out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      for (int i = 0; i < decision.items().size(); i++) {
        String item = decision.items().name(i);
        Expected each = expected.isEmpty() ? null : expected.get(i);
        List<String> row = new ArrayList<>(List.of(asText(decision.learner())));
        if (plan.value() != null) {
          row.add(asText(plan.value()));
        }
        row.add(Objects.requireNonNullElse(plan.period(), ""));
        row.add(asText(item));
        row.add(Text.number(decision.amounts()[i], AMOUNT_DIGITS));
        row.add(each == null ? "" : estimate(each.mean()));
        row.add(each == null ? "" : estimate(each.low()));
        row.add(each == null ? "" : estimate(each.high()));
        row.add(estimate(decision.explanation().marginal()[i]));
        row.add(String.join(" ", ItemLimits.of(item, binding)));
        row.add(each == null || each.effects().isEmpty() ? "" : asText(effects(each)));
        if (plan.spec().solvesCurves()) {
          row.addAll(curveCells(NearbyPoints.of(published, item)));
        }
        row.addAll(shared);
        out.writeRecord(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static boolean saysWhy(Spec spec) {
    return spec.solvesCurves() || spec.pace() != null;
  }

  private static List<String> curveCells(@Nullable NearbyPoints points) {
    return points == null
        ? Collections.nCopies(CURVE_COLUMNS.size(), "")
        : points.numbers().map(PlanCsv::estimate).toList();
  }

  /** What is true of the whole plan, and so is the same on each of its rows. */
  private static List<String> sharedCells(Spec spec, PublishedDecision decision) {
    List<String> cells = new ArrayList<>();
    Pacing pace = decision.pace();
    if (pace != null) {
      DoubleStream.of(pace.total(), pace.spent(), pace.left(), pace.allowance(), pace.unused())
          .forEach(money -> cells.add(Text.number(money)));
      cells.add(String.valueOf(pace.willBeUsed()));
    } else if (spec.pace() != null) {
      cells.addAll(Collections.nCopies(PACE_COLUMNS.size(), ""));
    }
    if (saysWhy(spec)) {
      cells.add(Objects.requireNonNullElse(new Spending(spec, decision).whyUnspent(), ""));
    }
    return cells;
  }

  private static String estimate(double value) {
    return Double.isFinite(value) ? Text.number(value, ESTIMATE_DIGITS) : "";
  }

  /** The features that moved what is expected, as in {@code promotion +58%}. */
  public static String effects(Expected expected) {
    return expected.effects().entrySet().stream()
        .map(
            effect -> {
              long percent = Math.round(100 * (effect.getValue() - 1));
              String name =
                  switch (effect.getKey()) {
                    case Expected.DATE -> "the date";
                    case Expected.SIBLINGS -> "its siblings";
                    default -> effect.getKey();
                  };
              return name + (percent < 0 ? " " : " +") + percent + "%";
            })
        .collect(Collectors.joining(", "));
  }
}

package dev.pobga.replay.internal.plan;

import static dev.pobga.replay.internal.CsvText.asText;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans as CSV, with a row for each item. */
public final class PlanCsv {
  private static final int ESTIMATE_DIGITS = 6;

  /** As many significant digits as leave out the error of arithmetic, as in 99.99999999999997. */
  private static final int AMOUNT_DIGITS = 13;

  private PlanCsv() {}

  /** The header, for plans like this one. */
  public static String header(Plan plan) {
    return (plan.value() == null ? "learner" : "learner,value")
        + ",time,item,amount,expected,low,high,marginal,limit,effects\n";
  }

  public static String rows(Plan plan) {
    Decision decision = plan.decision();
    List<Expected> expected = Objects.requireNonNullElse(decision.expected(), List.of());
    Set<String> binding = new HashSet<>(decision.explanation().binding());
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
        row.add(
            Stream.of("min", "max")
                .filter(limit -> binding.contains(limit + ":" + item))
                .collect(Collectors.joining(" ")));
        row.add(each == null || each.effects().isEmpty() ? "" : asText(effects(each)));
        out.writeRecord(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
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
              String name = effect.getKey().equals(Expected.DATE) ? "the date" : effect.getKey();
              return name + (percent < 0 ? " " : " +") + percent + "%";
            })
        .collect(Collectors.joining(", "));
  }
}

package dev.pobga.schemas.internal.wire;

import static dev.pobga.spec.internal.CsvText.asText;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.spec.Calendar;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Learners' plans as one CSV table, in order of name. Only their numbers are kept until it is
 * written, and learners that have the same items share one list of them.
 */
public final class CurrentPlans {
  private static final List<String> HEADER =
      List.of("learner", "period", "item", "amount", "expected", "low", "high", "block", "decided");

  /** A plan. Its {@code expected} has the mean, low and high of each item in turn, or nothing. */
  private record Plan(
      String period,
      List<String> items,
      double[] amounts,
      double[] expected,
      long block,
      long time) {}

  private final SortedMap<String, Plan> plans = new TreeMap<>();
  private final Map<List<String>, List<String>> itemLists = new HashMap<>();

  /** Adds a learner's decision. Its status says what its calendar is. */
  public void add(PublishedDecision decision, @Nullable Status status) {
    List<String> items =
        itemLists.computeIfAbsent(List.copyOf(decision.amounts().keySet()), same -> same);
    Map<String, Expected> expected = Objects.requireNonNullElse(decision.expected(), Map.of());
    plans.put(
        decision.learner(),
        new Plan(
            periodOf(decision, status == null ? null : status.calendar()),
            items,
            decision.amounts().values().stream().mapToDouble(Double::doubleValue).toArray(),
            items.stream()
                .map(expected::get)
                .filter(Objects::nonNull)
                .flatMapToDouble(each -> DoubleStream.of(each.mean(), each.low(), each.high()))
                .toArray(),
            decision.block(),
            decision.time()));
  }

  private static String periodOf(PublishedDecision decision, @Nullable Calendar calendar) {
    Long period = decision.period();
    if (calendar == null) {
      return period == null ? "" : Instant.ofEpochMilli(period).toString();
    }
    // A decision names its period only if it may be a later one than that in which it was made.
    return calendar.label(period != null ? period : calendar.periodOf(decision.time()));
  }

  public boolean isEmpty() {
    return plans.isEmpty();
  }

  /** Writes the table, and leaves the writer open. */
  public void writeTo(Writer writer) throws IOException {
    CsvWriter out = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(writer);
    out.writeRecord(HEADER);
    plans.forEach(
        (learner, plan) -> {
          String decided = Instant.ofEpochSecond(plan.time() / 1000).toString();
          for (int i = 0; i < plan.items().size(); i++) {
            out.writeRecord(
                asText(learner),
                plan.period(),
                asText(plan.items().get(i)),
                cell(plan.amounts(), i),
                cell(plan.expected(), 3 * i),
                cell(plan.expected(), 3 * i + 1),
                cell(plan.expected(), 3 * i + 2),
                Long.toString(plan.block()),
                decided);
          }
        });
    out.flush();
  }

  /** Digits that read back as the very same number, with no exponent. */
  private static String cell(double[] numbers, int index) {
    return index < numbers.length && Double.isFinite(numbers[index])
        ? BigDecimal.valueOf(numbers[index]).stripTrailingZeros().toPlainString()
        : "";
  }
}

package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.replay.internal.plan.ItemLimits;
import dev.pobga.replay.internal.plan.Plan;
import dev.pobga.replay.internal.plan.PlanCsv;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The plans that {@code pobga plan} gives after the log, kept as a table and as its CSV. */
public final class NextPlans implements Consumer<Plan> {
  /** The table holds any one learner's items, and the download a large template's. */
  static final int MOST_ROWS = 10_000;

  static final int MOST_CSV_ROWS = 200_000;

  /**
   * One item of one learner.
   *
   * @param expected null without a forecast
   * @param why the limits that it is at, and the features that moved it
   */
  record Row(String learner, String item, double amount, @Nullable Expected expected, String why) {}

  private final List<Row> rows = new ArrayList<>();
  private final StringBuilder csv = new StringBuilder();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Plan first;
  private @Nullable String refusal;
  private int learners;
  private long count;

  @Override
  public void accept(Plan plan) {
    Decision decision = plan.decision();
    if (first == null) {
      first = plan;
      csv.append(PlanCsv.header(plan));
    }
    learners++;
    count += decision.items().size();
    if (count <= MOST_CSV_ROWS) {
      csv.append(PlanCsv.rows(plan));
    }
    decision.warnings().forEach(warning -> warn(warning + "."));
    List<Expected> expected = requireNonNullElse(decision.expected(), List.of());
    Set<String> binding = Set.copyOf(decision.explanation().binding());
    for (int i = 0; i < decision.items().size() && rows.size() < MOST_ROWS; i++) {
      String item = decision.items().name(i);
      double amount = decision.amounts()[i];
      Expected each = expected.isEmpty() ? null : expected.get(i);
      List<String> why = new ArrayList<>();
      why.add(ItemLimits.inWords(item, amount, binding));
      why.add(each == null ? "" : PlanCsv.effects(each));
      why.removeIf(String::isEmpty);
      rows.add(new Row(decision.learner(), item, amount, each, String.join("; ", why)));
    }
  }

  /** Takes what a reader should know about the plans. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Takes the reason why there are no plans. */
  public void refuse(String reason) {
    refusal = reason;
    first = null;
  }

  /** The first learner's plan; null if there is none. */
  @Nullable Plan first() {
    return first;
  }

  @Nullable String refusal() {
    return refusal;
  }

  List<Row> rows() {
    return rows;
  }

  /** What {@code plan --csv} prints; null if it is too long to be kept. */
  @Nullable String csv() {
    return count <= MOST_CSV_ROWS ? csv.toString() : null;
  }

  Set<String> warnings() {
    return warnings;
  }

  /** How many learners or agents have a plan. */
  int learners() {
    return learners;
  }

  /** How many rows the plans have, of which {@link #rows} may hold only the first. */
  long count() {
    return count;
  }
}

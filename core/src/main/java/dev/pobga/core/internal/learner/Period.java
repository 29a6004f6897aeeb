package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/** One calendar period's reports, and the plan that was in force. */
final class Period {
  long start;

  /** The block whose items the arrays follow. */
  long block;

  final Figures figures;

  /** The plan that was in force; NaN if the learner had none then. */
  double[] plan;

  /** How many events have changed it. */
  long events;

  /** Whether the learner has stepped along this period's gradient. */
  boolean stepped;

  Period(long start, long block, int items) {
    this.start = start;
    this.block = block;
    figures = new Figures(items);
    plan = Vectors.filled(items, Double.NaN);
  }

  /** Writes the period as one event. */
  void copyTo(Sample sample) {
    Vectors.copy(figures.values, sample.fill(0));
    double[] spent = new double[plan.length];
    double[] planned = new double[plan.length];
    Arrays.setAll(spent, i -> figures.used(i, plan));
    Arrays.setAll(planned, i -> figures.budget(i, plan));
    sample.spent = spent;
    sample.planned = Arrays.stream(figures.spent).allMatch(Double::isNaN) ? null : planned;
    sample.total = figures.total;
    sample.round = start;
  }

  /** Lays the arrays out by other items. One that is new to them had nothing. */
  void follow(Items before, Items after, long afterBlock) {
    block = afterBlock;
    if (!before.equals(after)) {
      int[] positions = after.positionsIn(before);
      figures.values = pick(figures.values, positions, Double.NaN);
      figures.spent = pick(figures.spent, positions, Double.NaN);
      plan = pick(plan, positions, 0);
    }
  }

  private static double[] pick(double[] from, int[] positions, double otherwise) {
    return Arrays.stream(positions).mapToDouble(k -> k < 0 ? otherwise : from[k]).toArray();
  }

  void transfer(Transfer io) {
    start = io.whole(start);
    block = io.whole(block);
    figures.values = io.vector(figures.values);
    figures.spent = io.vector(figures.spent);
    plan = io.vector(plan);
    figures.total = io.number(figures.total);
    events = io.whole(events);
    stepped = io.flag(stepped);
  }

  /** Whether the period has budgets of its own, which {@link #transferDetails} keeps. */
  boolean hasBudgets() {
    return !Arrays.stream(figures.planned).allMatch(Double::isNaN);
  }

  /** Moves what few periods need, and so has a page of its own. */
  void transferDetails(Transfer io) {
    io.byItem(figures.planned);
    io.byItem(figures.valueTimes);
    io.byItem(figures.spendTimes);
    figures.totalTime = io.number(figures.totalTime);
  }
}

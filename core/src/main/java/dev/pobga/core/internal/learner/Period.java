package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/** One calendar period's events, summed by item. NaN stands for nothing reported. */
final class Period {
  long start;

  /** The block whose items the arrays follow. */
  long block;

  double[] values;
  double[] spent;

  /** The plan that was in force; NaN if the learner had none then. */
  double[] plan;

  double total = Double.NaN;
  long events;

  /** Whether the learner has stepped along this period's gradient. */
  boolean stepped;

  Period(long start, long block, int items) {
    this.start = start;
    this.block = block;
    values = Vectors.filled(items, Double.NaN);
    spent = values.clone();
    plan = values.clone();
  }

  void add(Sample sample) {
    double[] more = sample.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = plus(values[i], more[i]);
      spent[i] = plus(spent[i], sample.spent[i]);
    }
    total = plus(total, sample.total);
    events++;
  }

  private static double plus(double sum, double more) {
    return Double.isNaN(sum) ? more : Double.isNaN(more) ? sum : sum + more;
  }

  /** Writes the period as one event. */
  void copyTo(Sample sample) {
    Vectors.copy(values, sample.fill(0));
    sample.spent = new double[spent.length];
    Arrays.setAll(sample.spent, i -> Double.isNaN(spent[i]) ? plan[i] : spent[i]);
    sample.total = total;
    sample.round = start;
  }

  /** Lays the arrays out by other items. One that is new to them had nothing. */
  void follow(Items before, Items after, long afterBlock) {
    block = afterBlock;
    if (!before.equals(after)) {
      int[] positions = after.positionsIn(before);
      values = pick(values, positions, Double.NaN);
      spent = pick(spent, positions, Double.NaN);
      plan = pick(plan, positions, 0);
    }
  }

  private static double[] pick(double[] from, int[] positions, double otherwise) {
    return Arrays.stream(positions).mapToDouble(k -> k < 0 ? otherwise : from[k]).toArray();
  }

  void transfer(Transfer io) {
    start = io.whole(start);
    block = io.whole(block);
    values = io.vector(values);
    spent = io.vector(spent);
    plan = io.vector(plan);
    total = io.number(total);
    events = io.whole(events);
    stepped = io.flag(stepped);
  }
}

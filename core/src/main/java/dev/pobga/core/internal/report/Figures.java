package dev.pobga.core.internal.report;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/** What has been reported of one round, by item. NaN stands for nothing reported. */
public final class Figures {
  /** What a report did to the figures. */
  public enum Change {
    /** They already hold it, or a later one. */
    REPEAT,
    /** It is later, and says the same. */
    CONFIRMED,
    CHANGED
  }

  public double[] values;
  public double[] spent;
  public double[] planned;
  public double total = Double.NaN;

  /** When each item's value, and the total, were last reported, in milliseconds since 1970. */
  public double[] valueTimes;

  public double totalTime = Double.NaN;

  /** The same for what was spent or planned, which another sender may report. */
  public double[] spendTimes;

  private Change change = Change.REPEAT;

  public Figures(int items) {
    values = Vectors.filled(items, Double.NaN);
    spent = values.clone();
    planned = values.clone();
    valueTimes = values.clone();
    spendTimes = values.clone();
  }

  /**
   * Takes a report.
   *
   * @param replace whether it stands in for earlier ones, for the items that it names
   */
  public Change take(Sample sample, boolean replace) {
    change = Change.REPEAT;
    double time = (double) sample.reported;
    double[] given = sample.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = merged(values[i], valueTimes[i], given[i], time, replace);
      valueTimes[i] = latest(valueTimes[i], given[i], time);
      double budget = sample.planned == null ? Double.NaN : sample.planned[i];
      spent[i] = merged(spent[i], spendTimes[i], sample.spent[i], time, replace);
      planned[i] = merged(planned[i], spendTimes[i], budget, time, replace);
      spendTimes[i] = latest(latest(spendTimes[i], sample.spent[i], time), budget, time);
    }
    total = merged(total, totalTime, sample.total, time, replace);
    totalTime = latest(totalTime, sample.total, time);
    return replace ? change : Change.CHANGED;
  }

  private double merged(double old, double oldTime, double given, double time, boolean replace) {
    if (Double.isNaN(given) || (replace && time < oldTime && !Double.isNaN(old))) {
      return old;
    }
    if (!replace) {
      return Double.isNaN(old) ? given : old + given;
    }
    if (given != old) {
      change = Change.CHANGED;
    } else if (time > oldTime && change == Change.REPEAT) {
      change = Change.CONFIRMED;
    }
    return given;
  }

  private static double latest(double oldTime, double given, double time) {
    return Double.isNaN(given) || oldTime > time ? oldTime : time;
  }

  /** The budget that an item had: the one that was reported, or else the learner's own. */
  public double budget(int item, double[] plan) {
    return Double.isNaN(planned[item]) ? plan[item] : planned[item];
  }

  /** What an item's outcome is paired with: its spend, or else its budget. */
  public double used(int item, double[] plan) {
    return Double.isNaN(spent[item]) ? budget(item, plan) : spent[item];
  }

  public void transfer(Transfer io) {
    io.byItem(values);
    io.byItem(spent);
    io.byItem(planned);
    io.byItem(valueTimes);
    io.byItem(spendTimes);
    total = io.number(total);
    totalTime = io.number(totalTime);
  }
}

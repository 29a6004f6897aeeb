package dev.pobga.core.internal.model;

/** What a number may be. */
public enum Range {
  ANY(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, "a finite number"),
  FROM_ZERO(0, Double.POSITIVE_INFINITY, "a finite number, zero or more"),
  CHANCE(0, 1, "from 0 to 1");

  private final double least;
  private final double most;
  private final String words;

  Range(double least, double most, String words) {
    this.least = least;
    this.most = most;
    this.words = words;
  }

  public double most() {
    return most;
  }

  public boolean holds(double value) {
    return Double.isFinite(value) && value >= least && value <= most;
  }

  /** The range in words, to follow "it must be". */
  public String words() {
    return words;
  }

  /** Whether it holds every value, and none is larger in size than this. */
  public boolean holdsAll(double[] values, double largest) {
    double low = Math.max(least, -largest);
    double high = Math.min(most, largest);
    for (double value : values) {
      if (!(value >= low && value <= high)) {
        return false;
      }
    }
    return true;
  }
}

package dev.pobga.core.internal;

import java.util.Arrays;

/** Arithmetic on plain arrays. Sums run in index order, so results repeat bit for bit. */
public final class Vectors {
  private static final int DOUBLES_A_LINE = 8;

  private Vectors() {}

  public static double[] filled(int length, double value) {
    double[] out = new double[length];
    Arrays.fill(out, value);
    return out;
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }

  public static double clamp(double value, double low, double high) {
    return value > high ? high : (value > low ? value : low);
  }

  public static double sum(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  /**
   * Reads a number from each cache line of an array, so that the processor fetches them together
   * and not one after another as a longer loop reaches them. The result means nothing, but must be
   * stored, or the compiler drops the reads.
   */
  public static long prefetch(double[] a) {
    long bits = Double.doubleToRawLongBits(a[a.length - 1]);
    for (int i = 0; i < a.length; i += DOUBLES_A_LINE) {
      bits |= Double.doubleToRawLongBits(a[i]);
    }
    return bits;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double maxAbs(double[] a) {
    double largest = 0;
    for (double value : a) {
      double size = Math.abs(value);
      if (size > largest) {
        largest = size;
      }
    }
    return largest;
  }

  /** The Euclidean norm, without overflow or underflow. */
  public static double norm(double[] a) {
    return norm(a, a.length);
  }

  /** The same of the first few entries. */
  public static double norm(double[] a, int count) {
    double squared = 0;
    for (int i = 0; i < count; i++) {
      squared += a[i] * a[i];
    }
    if (squared > 1e-280 && squared < 1e280) {
      return Math.sqrt(squared);
    }
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.abs(a[i]) > largest ? Math.abs(a[i]) : largest;
    }
    if (largest == 0) {
      return 0;
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += (a[i] / largest) * (a[i] / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** The squared distance in the norm {@code sum(u^2 / metric)}. */
  public static double squaredDistance(double[] a, double[] b, double[] metric) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double gap = a[i] - b[i];
      sum += gap * gap / metric[i];
    }
    return sum;
  }

  public static void scale(double[] a, double factor) {
    for (int i = 0; i < a.length; i++) {
      a[i] *= factor;
    }
  }

  /** Adds {@code factor * step} to {@code a}. */
  public static void addScaled(double[] a, double factor, double[] step) {
    for (int i = 0; i < a.length; i++) {
      a[i] += factor * step[i];
    }
  }

  /** Moves {@code a} the given fraction of the way to {@code target}. */
  public static void moveToward(double[] a, double fraction, double[] target) {
    for (int i = 0; i < a.length; i++) {
      a[i] += fraction * (target[i] - a[i]);
    }
  }
}

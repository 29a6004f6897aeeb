package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A point of a set as a weighted mean of distinct members. */
final class Mixture {
  private final List<double[]> members = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();

  Mixture(List<double[]> equalParts) {
    equalParts.forEach(member -> add(member, 1.0 / equalParts.size()));
  }

  double[] point() {
    double[] point = new double[member(0).length];
    for (int k = 0; k < members.size(); k++) {
      Vectors.addScaled(point, weight(k), member(k));
    }
    return point;
  }

  double[] member(int k) {
    return members.get(k);
  }

  double weight(int k) {
    return weights.get(k);
  }

  /** The position of the member that lies lowest along the slope. */
  int worst(double[] slope) {
    int worst = 0;
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < members.size(); k++) {
      double height = Vectors.dot(slope, member(k));
      if (height < lowest) {
        lowest = height;
        worst = k;
      }
    }
    return worst;
  }

  /** Moves some or all of one member's weight to another, which may be new. */
  void move(int from, double[] to, double weight) {
    if (weight < weight(from)) {
      weights.set(from, weight(from) - weight);
    } else {
      members.remove(from);
      weights.remove(from);
    }
    add(to, weight);
  }

  private void add(double[] member, double weight) {
    for (int k = 0; k < members.size(); k++) {
      if (Arrays.equals(member(k), member)) {
        weights.set(k, weight(k) + weight);
        return;
      }
    }
    members.add(member);
    weights.add(weight);
  }
}

package dev.pobga.core.internal.network;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The graphs that a spec can ask for by name. */
public enum GraphShape {
  RING,
  COMPLETE,
  /** The first agent is the hub. */
  STAR,
  /** Row by row, as near to square as may be. The last row may be short. */
  GRID;

  /** The edges among agents 0 to {@code agents - 1}. An edge may come twice. */
  public List<int[]> edges(int agents) {
    int width = (int) Math.ceil(Math.sqrt(agents));
    List<int[]> edges = new ArrayList<>();
    for (int b = 1; b < agents; b++) {
      int to = b;
      IntStream earlier =
          switch (this) {
            case RING -> b == agents - 1 ? IntStream.of(0, b - 1) : IntStream.of(b - 1);
            case COMPLETE -> IntStream.range(0, b);
            case STAR -> IntStream.of(0);
            case GRID -> IntStream.of(b % width == 0 ? -1 : b - 1, b - width).filter(a -> a >= 0);
          };
      earlier.forEach(a -> edges.add(new int[] {a, to}));
    }
    return edges;
  }
}

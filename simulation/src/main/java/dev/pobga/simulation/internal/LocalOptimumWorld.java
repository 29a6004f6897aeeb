package dev.pobga.simulation.internal;

import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The coverage function of Hassani, Soltanolkotabi and Karbasi (2017), with a local optimum worth
 * about half the best. Pick k of 2k + 1 sets: k decoys, each covering a customer of its own and one
 * whom they share; k singles, each covering one more; and a hub that covers all that the decoys do.
 * The decoys cover k + 1 and no small move helps, while the hub and k - 1 singles cover 2k.
 *
 * @param k how many sets may be picked
 */
public record LocalOptimumWorld(int k) {
  /** Starts on the decoys. A block is every customer once, so its gradient is exact. */
  public SpecFile spec() {
    String decoys =
        items().stream().limit(k).map(item -> item + ": 1").collect(Collectors.joining(", "));
    return SpecFile.parse(
            "trap",
            ("{learner: trap, set: {total: %d, max: 1}, reward: {model: coverage},"
                    + " algorithm: {block: %d, start: {%s}}}")
                .formatted(k, 2 * k + 1, decoys))
        .withItems(items());
  }

  public ListLog log(int blocks) {
    int size = 2 * k + 1;
    return new ListLog(
        items(),
        IntStream.range(0, blocks * size)
            .mapToObj(n -> new Round(covering(n % size), null, n + 1))
            .toList());
  }

  private double[] covering(int customer) {
    int shared = 2 * k;
    double[] sets = new double[2 * k + 1];
    sets[customer] = 1;
    for (int decoy = 0; decoy < k; decoy++) {
      if (customer == shared || customer == decoy) {
        sets[decoy] = 1;
        sets[shared] = 1;
      }
    }
    return sets;
  }

  private List<String> items() {
    return IntStream.rangeClosed(0, 2 * k)
        .mapToObj(i -> i < k ? "decoy" + i : i < 2 * k ? "single" + (i - k) : "hub")
        .toList();
  }
}

package dev.pobga.simulation.internal;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Twenty whole units for 60 stores. Forty never sell; each of the rest sells one with chance 0.3.
 */
public final class SparseSales {
  private static final int STORES = 60;
  private static final int LIVE = 20;

  private SparseSales() {}

  /** A log of demand, under a spec whose learner sees only sales. */
  public static Playback playback(int rounds, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Double> chances =
        new ArrayList<>(IntStream.range(0, STORES).mapToObj(i -> i < LIVE ? 0.3 : 0).toList());
    Collections.shuffle(chances, random);
    Supplier<Round> round =
        () ->
            new Round(
                chances.stream()
                    .mapToDouble(chance -> random.nextDouble() < chance ? 1 : 0)
                    .toArray(),
                null,
                1);
    return Playback.of(
        SpecFile.parse(
            "stores",
            "{learner: stores, set: {total: %d, unit: 1}, reward: {model: demand, censored: true}}"
                .formatted(LIVE)),
        new ListLog(
            IntStream.rangeClosed(1, STORES).mapToObj(i -> "store" + i).toList(),
            Stream.generate(round).limit(rounds).toList()));
  }
}

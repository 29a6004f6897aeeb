package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.state.Transfer;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the reader of a spec's sources knows of one of its learners. */
final class FedLearner {
  /** The last round in which each of its items had a row. It is kept up only for retiring them. */
  final NavigableMap<String, Long> items = new TreeMap<>();

  /** With a pool, its items' values so far in the open round. */
  final NavigableMap<String, Double> soFar = new TreeMap<>();

  long clockFrom;

  /** It is sent nothing of earlier rounds. */
  long firstRound;

  /** The first round whose plan it may have published in time to be used. */
  long firstPlanned;

  /** Whether it is to be sent its spec before anything else. */
  boolean needsSpec;

  /** Whether it has had another spec, which may have listed its items in another order. */
  boolean wasRevised;

  void transfer(Transfer io) {
    wasRevised = io.flag(wasRevised);
    clockFrom = io.whole(clockFrom);
    firstRound = io.whole(firstRound);
    firstPlanned = io.whole(firstPlanned);
    needsSpec = io.flag(needsSpec);
    for (String item : io.texts(List.copyOf(items.keySet()))) {
      items.put(item, io.whole(items.getOrDefault(item, 0L)));
    }
    for (String item : io.texts(List.copyOf(soFar.keySet()))) {
      soFar.put(item, io.number(soFar.getOrDefault(item, 0.0)));
    }
  }
}

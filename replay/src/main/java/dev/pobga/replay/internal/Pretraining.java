package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What a new learner learns from a history. It is worked out beside the log and sent with the spec,
 * so the first decision cannot come before it. Each agent of a network learns from its own rounds.
 *
 * @param items the learner's items
 * @param rounds how many rounds the history has
 * @param initialStates the initial state of each of this deployment's keys
 */
public record Pretraining(List<String> items, long rounds, Map<String, byte[]> initialStates) {
  /** Learns from the history of a learner that is about to be replayed, under the same outlooks. */
  public static Pretraining before(Playback replayed, LogFiles log, Consumer<String> warnings) {
    SpecFile spec = Replay.forHistory(replayed.file()).byPeriod();
    try (Playback history =
        Playback.open(spec, () -> LogSource.of(spec, log, warnings), warnings)) {
      return of(history.withOutlooks(replayed.outlooks()), warnings);
    }
  }

  public static Pretraining of(Playback history) {
    return of(history, warning -> {});
  }

  public static Pretraining of(Playback history, Consumer<String> warnings) {
    Playback playback = history.asRecorded();
    Spec spec = playback.spec();
    if (playback.isScheduled()) {
      byte[] state = History.of(playback, playback.schedule(), warnings).learner().endPretraining();
      return new Pretraining(
          spec.items().names(), playback.log().rounds(), Map.of(spec.learner(), state));
    }
    History.checkTeaches(playback);
    Spec lone = spec.alone();
    List<Learner> learners =
        spec.keys().stream().map(key -> Learner.inMemory(lone, key, null)).toList();
    learners.forEach(Learner::stopScoring);
    playback.forEachRound(
        next -> {
          Learner learner = learners.get(next.agent());
          learner.accept(playback.feedback(next.round(), PlanInForce.of(learner)), 0);
        });
    Map<String, byte[]> states = new TreeMap<>();
    IntStream.range(0, learners.size())
        .forEach(a -> states.put(spec.keys().get(a), learners.get(a).endPretraining()));
    states.keySet().retainAll(Set.copyOf(spec.localKeys()));
    return new Pretraining(spec.items().names(), playback.log().rounds(), states);
  }
}

package dev.pobga.streams.internal.topology;

import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.wire.Decisions;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A key's record on the status topic. */
final class Status {

  private Status() {}

  static Map<String, @Nullable Object> of(
      LearnerLifecycle tenant,
      Settings settings,
      long rejected,
      String lastRejection,
      long held,
      @Nullable String registryProblem,
      long now) {
    Spec spec = tenant.spec();
    Learner learner = tenant.learner();
    LearnerCounts tally = learner == null ? LearnerCounts.NONE : learner.tally();
    Map<String, @Nullable Object> status =
        Json.object(
            "format",
            JsonVersion.JSON,
            "state",
            spec == null ? "waiting for its spec" : learner == null ? "network" : "running",
            "used",
            tally.used(),
            "repeated",
            tally.repeated(),
            "rejected",
            rejected,
            "held",
            held,
            "clipped",
            tally.clipped(),
            "oracle_calls",
            tally.oracleCalls(),
            "cut_short",
            tally.cutShort(),
            "messages",
            tally.messages(),
            "last_rejection",
            lastRejection.isEmpty() ? null : lastRejection,
            "time",
            now);
    if (learner != null) {
      status.putAll(
          Json.object(
              "feedback",
              learner.spec().feedback().key(),
              "items",
              learner.spec().items().size(),
              "block",
              learner.block(),
              "decided",
              learner.decidedAt()));
    }
    if (registryProblem != null && held > 0) {
      status.put("registry", registryProblem);
    }
    Fit fit = learner == null ? null : learner.fit();
    if (learner != null && fit != null) {
      status.put("curves", Decisions.curves(fit.curves(), learner.spec().items(), learner.base()));
    }
    NeighbourStatus neighbours = learner == null ? null : learner.neighbours(now);
    Network network = spec == null ? null : spec.network();
    if (neighbours != null) {
      status.put("waiting_for", neighbours.waitingFor());
      status.put("silent", neighbours.silent());
      status.put("disagrees_with", neighbours.disagreeing());
    } else if (network != null) {
      status.put(
          "unknown_peers",
          network.remote().values().stream()
              .distinct()
              .filter(peer -> !settings.peers().contains(peer))
              .toList());
    }
    return status;
  }
}

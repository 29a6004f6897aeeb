package dev.pobga.replay.internal.apply;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.RevisionWarnings;
import dev.pobga.spec.internal.SpecFile;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learners' specs, beside those that a deployment runs for them. */
public final class SpecChanges {
  private final Cluster cluster;
  private final Collection<LearnerSpec> learners;
  private final Map<String, SpecFile> running;
  private final Set<String> specUnknown;
  private @Nullable Map<String, PublishedDecision> inForce;

  /** Reads the running specs, and refuses a history for a learner that exists. */
  public SpecChanges(Cluster cluster, Collection<LearnerSpec> learners) {
    this.cluster = cluster;
    this.learners = learners;
    Deployment deployment = new Deployment(cluster);
    Deployment.Running all =
        deployment.exists()
            ? deployment.running()
            : new Deployment.Running(new HashMap<>(), Set.of());
    running = all.specs();
    specUnknown = all.specUnknown();
    Optional<String> existing =
        learners.stream().map(each -> each.spec().learner()).filter(all::has).findFirst();
    running
        .keySet()
        .retainAll(
            learners.stream().map(each -> each.spec().learner()).collect(Collectors.toSet()));
    if (existing.isPresent() && learners.stream().anyMatch(each -> each.pretraining() != null)) {
      throw new InvalidInputException(
          "learner %s exists, and a history is only for a new one. Delete it first, or leave out --history."
              .formatted(Text.quote(existing.get())));
    }
  }

  /** Sends all the specs, or none if any is too large. */
  public void send() {
    try (Sender sender = new Sender(cluster)) {
      learners.forEach(each -> sender.check(each.spec(), each.initialStates()));
      learners.forEach(each -> sender.queue(each.spec(), each.initialStates()));
      sender.flush();
    }
  }

  /** What sending makes of a learner: created, changed or unchanged. */
  public String result(SpecFile spec) {
    SpecFile before = running.get(spec.learner());
    return before == null
        ? (specUnknown.contains(spec.learner()) ? "changed" : "created")
        : before.toJson().equals(spec.toJson()) ? "unchanged" : "changed";
  }

  /** What the spec seems to ask of its running learner, and will not get. */
  public List<String> warnings(SpecFile spec) {
    SpecFile before = running.get(spec.learner());
    return before == null ? List.of() : RevisionWarnings.of(before, spec);
  }

  public DryRun dryRun(LearnerSpec learner) {
    SpecFile before = running.get(learner.spec().learner());
    if (before == null) {
      return DryRun.of(null, learner, null);
    }
    if (inForce == null) {
      List<String> keys = running.values().stream().flatMap(SpecChanges::firstKey).toList();
      try (DecisionReader reader = DecisionReader.fromLatest(cluster, keys)) {
        inForce = reader.takeLatest();
      }
    }
    return DryRun.of(before, learner, firstKey(before).findAny().map(inForce::get).orElse(null));
  }

  /** The learner's key, or that of its first agent here. */
  private static Stream<String> firstKey(SpecFile spec) {
    return spec.resolve().localKeys().stream().limit(1);
  }
}

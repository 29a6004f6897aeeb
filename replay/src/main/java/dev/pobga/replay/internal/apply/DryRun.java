package dev.pobga.replay.internal.apply;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.RevisionWarnings;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What applying a spec would change.
 *
 * @param changes each key that differs, with its old and new values as JSON
 * @param planNow the plan in force, without jitter; empty for a new learner
 * @param planAfter about what the next plan would be
 * @param warnings those of the next decision
 */
public record DryRun(
    Map<String, List<String>> changes,
    Map<String, Double> planNow,
    Map<String, Double> planAfter,
    List<String> warnings) {
  private static final String WITHOUT_FORECAST =
      "this preview only fits the plan in force to the new spec; the real plan will also follow the"
          + " forecast and any outlooks";

  /**
   * Previews one learner.
   *
   * @param before the spec that is running, if any
   * @param inForce the decision in force of its learner, or of its first agent here
   */
  static DryRun of(
      @Nullable SpecFile before, LearnerSpec after, @Nullable PublishedDecision inForce) {
    PublishedDecision next = PublishedDecision.of(next(before, after, inForce));
    List<String> warnings = new ArrayList<>(next.warnings());
    if (inForce != null && (inForce.expected() != null || next.expected() != null)) {
      warnings.add(WITHOUT_FORECAST);
    }
    if (before != null) {
      warnings.addAll(RevisionWarnings.of(before, after.spec()));
    }
    return new DryRun(
        before == null ? Map.of() : changes(flatten(before), flatten(after.spec())),
        inForce == null ? Map.of() : inForce.basePlan(),
        next.basePlan(),
        warnings);
  }

  private static Map<String, List<String>> changes(
      Map<String, String> old, Map<String, String> next) {
    Map<String, List<String>> changes = new TreeMap<>();
    for (String key : Stream.concat(old.keySet().stream(), next.keySet().stream()).toList()) {
      if (!Objects.equals(old.get(key), next.get(key))) {
        changes.put(
            key, List.of(old.getOrDefault(key, "(none)"), next.getOrDefault(key, "(none)")));
      }
    }
    return changes;
  }

  private static Map<String, String> flatten(SpecFile spec) {
    Map<String, String> flat = new HashMap<>();
    Json.read(spec.toJson().getBytes(UTF_8))
        .map()
        .forEach((key, value) -> flatten(key, value, flat));
    return flat;
  }

  private static void flatten(String path, @Nullable Object value, Map<String, String> flat) {
    if (value instanceof Map<?, ?> map) {
      map.forEach((key, child) -> flatten(path + "." + key, child, flat));
    } else {
      flat.put(path, Json.write(value));
    }
  }

  /** The decision that would follow, from a learner that starts at the running one's plan. */
  private static Decision next(
      @Nullable SpecFile before, LearnerSpec after, @Nullable PublishedDecision inForce) {
    Spec spec = after.spec().resolve().alone();
    if (before == null
        || inForce == null
        || !inForce.basePlan().keySet().equals(Set.copyOf(requireNonNull(before.items())))) {
      byte[] initialState = after.initialStates().values().stream().findFirst().orElse(null);
      return Learner.inMemory(spec, spec.learner(), initialState).decision();
    }
    Spec running = before.resolve().alone();
    double[] plan = running.items().inOrder(inForce.basePlan());
    double[] point =
        running
            .items()
            .inOrder(inForce.proposed().isEmpty() ? inForce.basePlan() : inForce.proposed());
    Learner learner = Learner.at(running, point, plan);
    learner.accept(new Input.Revision(spec), 0);
    return learner.decision();
  }
}

package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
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
 * @param before the spec that is running, if any
 * @param after the new one
 * @param decision the decision in force of its learner, or of its first agent here
 * @param lessons what a history taught, if one was given
 */
record DryRun(
    @Nullable SpecFile before,
    SpecFile after,
    @Nullable Fields decision,
    Map<String, byte[]> lessons) {
  /** Each key that differs, with its old and new values as JSON. */
  private Map<String, List<String>> changes() {
    Map<String, String> old = before == null ? Map.of() : flatten(before);
    Map<String, String> next = flatten(after);
    Map<String, List<String>> changes = new TreeMap<>();
    Stream.concat(old.keySet().stream(), next.keySet().stream())
        .filter(key -> before != null && !Objects.equals(old.get(key), next.get(key)))
        .forEach(
            key ->
                changes.put(
                    key,
                    List.of(old.getOrDefault(key, "(none)"), next.getOrDefault(key, "(none)"))));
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

  private Map<String, Double> planNow() {
    if (decision == null) {
      return Map.of();
    }
    return decision.numbers("base").isEmpty()
        ? decision.numbers("amounts")
        : decision.numbers("base");
  }

  /**
   * The decision that would follow, from a stand-in for the running learner that starts at its
   * plan.
   */
  private Decision next() {
    Spec spec = after.resolve().alone();
    if (before == null
        || decision == null
        || !planNow().keySet().equals(Set.copyOf(requireNonNull(before.items())))) {
      return Learner.unheard(
              spec, spec.learner(), lessons.values().stream().findFirst().orElse(null))
          .verdict();
    }
    Spec running = before.resolve().alone();
    Map<String, Double> proposed = decision.numbers("proposed");
    double[] point = running.items().inOrder(proposed.isEmpty() ? planNow() : proposed);
    return Learner.standIn(running, point, running.items().inOrder(planNow()))
        .revise(spec, 0)
        .verdict();
  }

  private static Map<String, Double> planOf(Decision verdict) {
    return verdict.items().label(verdict.base().length > 0 ? verdict.base() : verdict.amounts());
  }

  Map<String, @Nullable Object> toJson() {
    Decision next = next();
    return Json.object(
        "changes",
        changes(),
        "plan_now",
        planNow(),
        "plan_after",
        planOf(next),
        "warnings",
        next.warnings());
  }

  void print(PrintWriter out) {
    changes()
        .forEach(
            (key, change) ->
                out.println(
                    Text.printable("  " + key + ": " + change.get(0) + " -> " + change.get(1))));
    Decision next = next();
    Map<String, Double> now = planNow();
    Map<String, Double> then = planOf(next);
    Table table = new Table("item", "now", "after, about");
    Stream.concat(then.keySet().stream(), now.keySet().stream())
        .distinct()
        .forEach(
            item ->
                table.row(
                    item, now.getOrDefault(item, Double.NaN), then.getOrDefault(item, Double.NaN)));
    out.println();
    table.print(out);
    next.warnings().forEach(warning -> out.println("Warning: " + warning + "."));
  }
}

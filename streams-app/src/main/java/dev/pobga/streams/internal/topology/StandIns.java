package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Specs that stand in for a stored one that cannot be built, as when its plug-in is missing. */
final class StandIns {
  private StandIns() {}

  /** A spec with the same agents, if there are any. */
  static Spec withAgentsOf(String stored) {
    Map<String, @Nullable Object> fields = fieldsOf(stored);
    fields.keySet().retainAll(Set.of("learner", "items", "network"));
    fields.put("set", Map.of("total", 1));
    return resolve(fields);
  }

  /** The stored spec with the set and the model of a new one, under which its state can be read. */
  static Spec repaired(String stored, String next) {
    Map<String, @Nullable Object> fields = fieldsOf(stored);
    Map<String, @Nullable Object> repair = fieldsOf(next);
    for (String section : List.of("set", "reward")) {
      fields.compute(section, (name, old) -> repair.get(name));
    }
    try {
      return resolve(fields);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "this learner is set aside. Repair it with a spec that changes only 'set' or 'reward', or"
              + " delete it.",
          e);
    }
  }

  private static Map<String, @Nullable Object> fieldsOf(String json) {
    return new TreeMap<>(Json.read(json.getBytes(UTF_8)).map());
  }

  private static Spec resolve(Map<String, @Nullable Object> fields) {
    return SpecFile.parse("the stored spec", Json.write(fields)).resolve();
  }
}

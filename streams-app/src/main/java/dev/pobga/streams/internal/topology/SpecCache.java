package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The specs that a task has parsed lately. Learners whose specs differ only in name, and a
 * network's agents, share one in the heap and parse it once.
 */
final class SpecCache {
  private static final int SIZE = 64;
  private static final int MOST_CHARS = 4 << 20;

  /** Names that are surely valid, and the same in JSON. */
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w.:/-]{1,100}");

  private final Map<String, Spec> specs = new LinkedHashMap<>(16, 0.75f, true);

  /** Of those, the ones that passed every check for a new spec, with the same record limit. */
  private final Set<String> approved = new HashSet<>();

  private final IdentityHashMap<Items, String> parsedFor = new IdentityHashMap<>();
  private long chars;

  /** The spec for a key's canonical JSON. */
  Spec resolve(String key, String json) {
    String learner = Network.learnerOf(key);
    String form = formOf(learner, json);
    Spec known = specs.get(form);
    if (known != null) {
      return form.equals(json) ? known : known.named(learner);
    }
    Spec spec = SpecFile.parse("spec", json).resolve();
    remember(form, spec);
    parsedFor.put(spec.items(), key);
    return spec;
  }

  /** Whether a spec that has just been resolved was parsed for another key, which pays for it. */
  boolean isShared(Spec spec, String key) {
    return !key.equals(parsedFor.getOrDefault(spec.items(), key));
  }

  /** Whether this text is the canonical JSON of a spec that was approved under another name. */
  boolean isApproved(String learner, String text) {
    return PLAIN_NAME.matcher(learner).matches()
        && !text.equals(formOf(learner, text))
        && approved.contains(formOf(learner, text));
  }

  void approve(String json, String learner) {
    Spec unused = resolve(learner, json);
    approved.add(formOf(learner, json));
  }

  private void remember(String form, Spec spec) {
    while (specs.size() >= SIZE || chars > MOST_CHARS) {
      String dropped = specs.keySet().iterator().next();
      parsedFor.remove(requireNonNull(specs.remove(dropped)).items());
      approved.remove(dropped);
      chars -= dropped.length();
    }
    specs.put(form, spec);
    chars += form.length();
  }

  /** The JSON with a mark for the name. Keys are sorted, and none before it has text named so. */
  private static String formOf(String learner, String json) {
    String field = "\"learner\":" + Json.write(learner);
    int at = json.indexOf(field);
    return at < 0 || json.indexOf('\0') >= 0
        ? json
        : json.substring(0, at) + '\0' + json.substring(at + field.length());
  }
}

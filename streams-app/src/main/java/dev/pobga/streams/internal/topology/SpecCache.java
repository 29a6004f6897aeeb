package dev.pobga.streams.internal.topology;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The specs that a task has parsed lately. Learners whose specs differ only in name, and a
 * network's agents, share one in the heap and parse it once.
 */
final class SpecCache {
  private static final int SIZE = 64;
  private static final int MOST_CHARS = 4 << 20;

  /** Names that are surely valid, and the same in JSON. */
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w.:/-]{1,100}");

  /**
   * A parsed spec.
   *
   * @param key the key that it was parsed for, whose heap size includes it
   * @param approved whether it passed every check for a new spec, with the same record limit
   */
  private record Parsed(Spec spec, String key, boolean approved) {}

  /** A key's spec, which is shared if it was parsed for another key. */
  record Resolved(Spec spec, boolean isShared) {}

  private final Cache<String, Parsed> byForm =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MOST_CHARS)
          .weigher((String form, Parsed parsed) -> Math.max(form.length(), MOST_CHARS / SIZE))
          .build();

  /** The spec for a key's canonical JSON. */
  Resolved resolve(String key, String json) {
    String learner = Network.learnerOf(key);
    String form = formOf(learner, json);
    Parsed parsed =
        byForm.get(form, none -> new Parsed(SpecFile.parse("spec", json).resolve(), key, false));
    return new Resolved(
        form.equals(json) ? parsed.spec() : parsed.spec().named(learner),
        !key.equals(parsed.key()));
  }

  /** Whether this text is the canonical JSON of a spec that was approved under another name. */
  boolean isApproved(String learner, String text) {
    String form = formOf(learner, text);
    Parsed parsed = form.equals(text) ? null : byForm.getIfPresent(form);
    return parsed != null && parsed.approved() && PLAIN_NAME.matcher(learner).matches();
  }

  /**
   * Notes that a spec passed every check. It need not be built again if it was built from this
   * JSON.
   */
  void approve(String json, String learner, @Nullable Spec built) {
    if (built != null) {
      byForm.asMap().putIfAbsent(formOf(learner, json), new Parsed(built, learner, false));
    }
    Resolved unused = resolve(learner, json);
    byForm
        .asMap()
        .computeIfPresent(
            formOf(learner, json), (form, parsed) -> new Parsed(parsed.spec(), parsed.key(), true));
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

package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.json.Json;
import java.util.Map;
import java.util.TreeMap;

/** Refuses a spec that could stop the stream with a record that the broker will not take. */
public final class RecordSizeCheck {
  /** A JSON number with its punctuation. */
  private static final int NUMBER_BYTES = 28;

  /** One item's {@link Expected} in JSON. A character of a feature's name takes up to 3 bytes. */
  private static final int EXPECTED_BYTES =
      40
          + 3 * NUMBER_BYTES
          + Expected.MAX_EFFECTS * (3 * Limits.MAX_FEATURE_NAME_CHARS + NUMBER_BYTES);

  /** The points of one item's curve in JSON. */
  private static final int CURVE_BYTES = RoundCurves.SHOWN_POINTS * (30 + 4 * NUMBER_BYTES);

  /** What a forecast stores in one page for one feature of one item. */
  private static final long FEATURE_BYTES = 32;

  private static final int SLACK_BYTES = 8 << 10;

  private RecordSizeCheck() {}

  public static void check(Spec spec, String json, int limit) {
    // A control character in JSON takes six bytes, and names have none; a quote takes two.
    long names =
        spec.items().names().stream()
            .mapToLong(name -> Json.write(name).getBytes(UTF_8).length)
            .sum();
    long items = spec.items().size();
    long specBytes = json.getBytes(UTF_8).length;
    int maps =
        2
            + (spec.feedback().isOutcomes() ? 1 : 0)
            + (spec.guard().shadow() ? 1 : 0)
            + (spec.feedback().usesProbe() ? 2 : 0);
    long decision =
        maps * (names + items * NUMBER_BYTES)
            + 2 * specBytes
            + 12 * items
            + (spec.forecast() == null ? 0 : names + items * EXPECTED_BYTES)
            // An item is named by its curve, and perhaps by its ceiling and its min_if_used.
            + (spec.solvesCurves() ? 3 * names + items * (CURVE_BYTES + 24) : 0);
    long status = spec.feedback().isOutcomes() ? names + items * (8 * NUMBER_BYTES + 30) : 0;
    Map<String, Long> sizes =
        new TreeMap<>(Map.of("decision", decision, "status", status, "state", stateBytes(spec)));
    sizes.forEach(
        (what, bytes) -> {
          if (bytes + SLACK_BYTES > limit) {
            throw new InvalidInputException(
                "learner %s: its %s could take %,d bytes, and the topics' max.message.bytes is %,d. Raise that on pobga's topics, or use fewer items."
                    .formatted(Text.quote(spec.learner()), what, bytes + SLACK_BYTES, limit));
          }
        });
  }

  /**
   * The largest page, which is a new learner's and a few vectors that start empty. With a forecast
   * it is a planned round's, which also grows with the features.
   */
  private static long stateBytes(Spec spec) {
    Pages.InMemory pages = new Pages.InMemory();
    Learner.create(spec, spec.keys().get(0), pages, learner -> {}, 0).save();
    int items = spec.items().size();
    long largest = requireNonNull(pages.read(Pages.Kind.HEAD, 0)).length;
    for (byte[] round : pages.all(Pages.Kind.ROUND).values()) {
      largest = Math.max(largest, round.length + FEATURE_BYTES * items * Limits.maxFeatures(items));
    }
    return largest + 64L * items;
  }
}

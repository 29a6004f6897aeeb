package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.curve.RoundCurves;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.report.Ages;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.spec.internal.SpecFile;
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

  /** What the head comes to hold for an item's ceiling and its rare outcomes. */
  private static final long OUTCOME_BYTES = 16 * Double.BYTES;

  /** The same for an item's trials of stock. */
  private static final long TRIAL_BYTES = 6 * Double.BYTES;

  /** A reported round's vectors, beside one for each feature and each age of a report. */
  private static final int REPORTED_VECTORS = 6;

  private static final int SLACK_BYTES = 8 << 10;

  private RecordSizeCheck() {}

  public static void check(Spec spec, String json, int limit) {
    sizes(spec, json)
        .forEach((what, bytes) -> check(spec.learner(), what, bytes, limit, "use fewer items"));
  }

  /** Refuses a spec's own record, which the service also passes on and writes to the journal. */
  public static void checkSent(SpecFile spec, Map<String, byte[]> initialStates, int limit) {
    long bytes = spec.toJson().getBytes(UTF_8).length;
    check(spec.learner(), "spec", bytes, limit, "use fewer items");
    if (!initialStates.isEmpty()) {
      check(
          spec.learner(),
          "spec with the state from its history",
          bytes + InitialStates.encode(initialStates).length,
          limit,
          "use a shorter history, fewer items or fewer agents");
    }
  }

  private static void check(String learner, String what, long bytes, int limit, String cure) {
    if (bytes + SLACK_BYTES > limit) {
      throw new InvalidInputException(
          "learner %s: its %s could take %,d bytes, and the topics' max.message.bytes is %,d. %s."
              .formatted(
                  Text.quote(learner),
                  what,
                  bytes + SLACK_BYTES,
                  limit,
                  limit < Topics.MAX_RECORD_BYTES
                      ? "Raise that on pobga's topics, or " + cure
                      : "That is the most that pobga uses, so " + cure));
    }
  }

  /** The most that each kind of record can take, but for a little that does not grow. */
  static Map<String, Long> sizes(Spec spec, String json) {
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
            + (spec.guard().shadow() || spec.guard().holdout() > 0 ? 1 : 0)
            + (spec.feedback().usesProbe() ? 2 : 0);
    long decision =
        maps * (names + items * NUMBER_BYTES)
            + 2 * specBytes
            + 12 * items
            + (spec.forecast() == null ? 0 : names + items * EXPECTED_BYTES)
            // An item is named by its curve, and perhaps by its ceiling and its min_if_used.
            + (spec.solvesCurves() ? 3 * names + items * (CURVE_BYTES + 24) : 0);
    long status = spec.feedback().isOutcomes() ? names + items * (8 * NUMBER_BYTES + 30) : 0;
    // An event may name every item in its values, its spend and its budgets. A journal's other
    // entries hold the spec or a page.
    long journal = spec.journal() ? 3 * (names + items * (Double.BYTES + 2)) : 0;
    return new TreeMap<>(
        Map.of(
            "decision",
            decision,
            "journal entry",
            journal,
            "status",
            status,
            "state",
            stateBytes(spec, names)));
  }

  /** The largest page, from a new learner's pages and from what can be added to them. */
  private static long stateBytes(Spec spec, long names) {
    Pages.InMemory pages = new Pages.InMemory();
    Learner.create(spec, spec.keys().get(0), pages, learner -> {}, 0).save();
    long items = spec.items().size();
    long features = Limits.maxFeatures(spec.items().size());
    long head = requireNonNull(pages.read(Pages.Kind.HEAD, 0)).length;
    // A calendar keeps a second copy of what has been learnt.
    int copies = spec.algorithm().every() == null ? 1 : 2;
    long later =
        spec.feedback().isOutcomes() ? OUTCOME_BYTES : spec.units() == null ? 0 : TRIAL_BYTES;
    // Rare large totals get a second fit, which is most of the head.
    long largest = (spec.feedback().isOneNumber() ? 2 * head : head) + copies * later * items;
    for (byte[] round : pages.all(Pages.Kind.ROUND).values()) {
      // A round's curves name the items that are at their ceilings.
      largest =
          Math.max(
              largest,
              round.length + FEATURE_BYTES * items * features + (spec.solvesCurves() ? names : 0));
    }
    if (spec.solvesCurves()) {
      largest =
          Math.max(
              largest,
              Double.BYTES * items * (REPORTED_VECTORS + features + new Ages(spec).mature() + 1));
    }
    return Math.max(largest, names) + 64L * items;
  }
}
